"""From an .xlsx workbook to rows of cells."""

import io
import math
import re
import warnings
import zipfile
from datetime import timedelta

from .cells import Row, is_value, tidy

MOST_UNPACKED_BYTES = 100_000_000
WORKBOOK = "xlsx"  # stands in for the delimiter


def refuse_beyond(limit: int, size: int, what: str) -> None:
    if size > limit:
        raise ValueError(
            f"{what} has {size / 1e6:.1f} MB, and the limit is {limit // 10**6} MB. "
            "Save only the rows and columns that you need."
        )


def workbook_rows(data: bytes, sheet: str | None) -> list[Row]:
    import openpyxl  # here, so that `import course_lib` loads NumPy only

    try:
        size = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
        sheets = {}
        if size <= MOST_UNPACKED_BYTES:
            with warnings.catch_warnings(action="ignore"):  # about styles that it cannot keep
                book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
                for page in book.worksheets:
                    page.reset_dimensions()  # some programs write a wrong size
                    rows = [_row(line, values) for line, values in enumerate(page.values, 1)]
                    sheets[page.title] = [row for row in rows if any(row.cells)]
    except Exception as error:  # a damaged workbook can fail in any layer of the reader
        raise ValueError(
            f"this is no readable .xlsx workbook ({error}). Save it again as .xlsx or CSV."
        ) from None
    refuse_beyond(MOST_UNPACKED_BYTES, size, "the unpacked workbook")
    if sheet is None:
        chosen = [
            n for n, rows in sheets.items() if any(sum(map(is_value, r.cells)) > 1 for r in rows)
        ]
    else:
        chosen = [name for name in sheets if name.casefold() == str(sheet).casefold()]
    if len(chosen) > 1 or (sheet is not None and not chosen):
        raise ValueError(f"choose a worksheet with sheet=, from {list(sheets)}.")
    rows = sheets[chosen[0]] if chosen else []
    marked = [
        row._replace(is_comment=bool(re.match("#(?![A-Z/0]+[!?]|N/A)", "".join(row.cells))))
        for row in rows
    ]
    has_data = any(not row.is_comment and sum(map(is_value, row.cells)) > 1 for row in marked)
    return marked if has_data else rows  # rows may be labelled #1, #2, ...


def _row(line: int, values: tuple[object, ...]) -> Row:
    text = ", ".join("" if value is None else str(value) for value in values)
    return Row(line, [_cell_text(value) for value in values], text.rstrip(", "))


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, timedelta):  # an elapsed time, which may pass 24 hours
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    if isinstance(value, float) and math.isfinite(value):
        # Written without a decimal mark, a stored number has only one reading.
        mantissa, exponent = f"{value:.16e}".split("e")
        return f"{mantissa.replace('.', '')}e{int(exponent) - 16}"
    return tidy(str(value))
