"""Files that are no tables, named so that a refusal can say what to do."""

import io
import json
import zipfile
from contextlib import suppress

_SAVE = "Save or export the table as CSV or .xlsx."
_UNPACK = "Unpack it, and read the table inside."

# By their first bytes.
_BINARY = {
    b"\xd0\xcf\x11\xe0": f"an old Excel (.xls) or Word file. {_SAVE}",
    b"%PDF": "a PDF file. Copy the table into a text file.",
    b"MATLAB 5": "a MATLAB .mat file. In MATLAB, write the table with writematrix.",
    b"MATLAB 7": "a MATLAB .mat file. In MATLAB, write the table with writematrix.",
    b"\x93NUMPY": "a NumPy .npy file. Read it with np.load.",
    b"\x89HDF": f"an HDF5 or NetCDF file. {_SAVE}",
    b"CDF\x01": f"a NetCDF file. {_SAVE}",
    b"PAR1\x15": f"a Parquet file. {_SAVE}",
    b"SQLite format": f"an SQLite database. {_SAVE}",
    b"\x89PNG": "a PNG picture. Type the numbers into a text file.",
    b"\xff\xd8\xff": "a JPEG picture. Type the numbers into a text file.",
    b"\x1f\x8b": f"a gzip archive. {_UNPACK}",
}
# By the start of a member's name. The last fits any archive.
_ZIPPED = {
    "content.xml": f"an OpenDocument file (.ods). {_SAVE}",
    "word/": f"a Word document (.docx). {_SAVE}",
    "Index/": f"an Apple Numbers file. {_SAVE}",
    "": f"a zip archive. {_UNPACK}",
}


def binary_format(data: bytes) -> str | None:
    """What the file is, and what to do about it; None for what may be text or a workbook."""
    for start, description in _BINARY.items():
        if data.startswith(start):
            return description
    with suppress(zipfile.BadZipFile):
        members = zipfile.ZipFile(io.BytesIO(data)).namelist()
        if any(member.startswith("xl/") for member in members):
            return None
        for name, description in _ZIPPED.items():
            if any(member.startswith(name) for member in members):
                return description
    return None


def text_format(text: str) -> str | None:
    """The same for text with markup. It is asked only after a refusal: a table may lie within."""
    text = text.lstrip()
    start = text[:2000].lower()
    if start.startswith("{\\rtf"):
        return "rich text (RTF). Save it as plain text."
    if start.startswith("<") and any(tag in start for tag in ("<html", "<body", "<table>", "<td")):
        return "a web page (HTML). Copy the table into a spreadsheet, and save that."
    if start.startswith("<") and ("</" in text or "/>" in text):
        return f"XML. {_SAVE}"
    if start.startswith(("{", "[")):
        for whole_or_first_line in text, text.partition("\n")[0]:
            with suppress(ValueError, RecursionError):
                json.loads(whole_or_first_line)
                return f"JSON. {_SAVE}"
    return None
