"""What the grader knew about a row of the students' sheet, kept in that row.

So the sheet is enough to make the feedback from, wherever it has been moved. It is packed into
plain ASCII, which survives any spreadsheet's encoding, sorting and guessing of types.
"""

import base64
import json
import zlib
from dataclasses import asdict, dataclass, field

PREFIX = "v1."
# In characters. A cell in Excel holds 32,767.
LONGEST_REPORT = 12_000
LONGEST_WRITING = 4_000


@dataclass
class Details:
    name: str
    id: str
    notebook: str = ""
    automatic: str = ""  # the grader's own mark for the coding problems, if it is known
    return_as: str = ""  # the name under which the platform takes feedback
    choice: str = ""  # why this notebook counts, or that there is none
    report: str = ""  # on the coding problems
    writing: str = ""  # the written answer, as text
    answer: str = ""  # a digest of all that there was to mark by hand
    code: str = ""  # a digest of the notebook's code
    cells: dict[str, str] = field(default_factory=dict)  # others, as the grader wrote them

    def __post_init__(self) -> None:
        self.report = _cut(self.report, LONGEST_REPORT)
        self.writing = _cut(self.writing, LONGEST_WRITING)

    def packed(self) -> str:
        return PREFIX + base64.b64encode(zlib.compress(json.dumps(asdict(self)).encode())).decode()


def unpacked(text: str) -> Details | None:
    """None for a row that was added by hand, or whose cell was damaged."""
    try:
        return Details(**json.loads(zlib.decompress(base64.b64decode(text.removeprefix(PREFIX)))))
    except (ValueError, TypeError, zlib.error):
        return None


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"
