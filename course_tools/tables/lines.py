"""From lines of text to rows of cells."""

import csv
import re
from contextlib import suppress

from .cells import Options, Row, is_time_alone, is_value, tidy

_COMMENT = re.compile(r"\s*(#(?!N/A|[A-Z/0]+[!?])|%|//)\s*")
_RULE = re.compile(r"[-=+:|_ \t]*(--|==|:-)[-=+:|_ \t]*")  # under a Markdown header, for one
_LATEX_ROW_END = re.compile(r"\\\\(?:\[[^]]*\])?|\\tabularnewline")
_LATEX_DECORATION = re.compile(
    r"\\(hline|toprule|midrule|bottomrule)|\\(begin|end|cline|cmidrule)(\{[^}]*\})+|\\,|\$"
)


def find_delimiter(lines: list[str], options: Options) -> str:
    """The one that gives the most rows with two values, and then the fewest other cells."""
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?\s*', lines[0])):  # Excel's convention
        return declared[1]
    sample = lines if len(lines) <= 300 else lines[:200] + lines[-100:]
    # On a tie the earlier wins: "400 125,5" is two numbers, and so is "400, 125".
    spaces_first = options.decimal != "." and not any(", " in line for line in sample[-3:])
    scores = {}
    for delimiter in "\t;|& ," if spaces_first else "\t;|&, ":
        useful = junk = 0
        for row in split_each(sample, delimiter):
            values = sum(is_value(cell, options.dates) for cell in row.cells)
            if values >= 2 and not row.is_comment:
                useful += 1
                junk += sum(map(bool, row.cells)) - values
        scores[delimiter] = (useful, -junk)
    best = max(scores, key=lambda delimiter: scores[delimiter])
    # Spaces and bare commas also occur inside numbers and dates. The others win with half the rows.
    has_spaced_commas = 2 * sum(", " in line for line in sample) > scores[best][0]
    for delimiter in "\t;|&," if has_spaced_commas else "\t;|&":
        if 2 * scores[delimiter][0] > scores[best][0]:
            return delimiter
    return best


def split(lines: list[str], delimiter: str, first_line: int = 1) -> list[Row]:
    """The rows that are neither blank nor a mere rule. A quoted cell may span lines."""
    if delimiter == "&":
        rows = [row for i, line in enumerate(lines) for row in _latex_rows(first_line + i, line)]
    else:
        rows = _delimited_rows(lines, delimiter, first_line)
    return [row for row in rows if any(row.cells) and not _RULE.fullmatch(row.text)]


def split_each(lines: list[str], delimiter: str) -> list[Row]:
    """The same, line by line, and without the lines that cannot be split."""
    rows = []
    for number, line in enumerate(lines, 1):
        with suppress(ValueError):
            rows += split([line], delimiter, number)
    return rows


def _delimited_rows(lines: list[str], delimiter: str, first_line: int) -> list[Row]:
    bare = [_without_comment_marks(line, delimiter) for line in lines]
    reader = csv.reader(bare, delimiter=delimiter, skipinitialspace=True)
    rows = []
    i = 0  # of the line that starts the next row
    try:
        for cells in reader:
            spanned = bare[i : reader.line_num]
            if len(spanned) > 1 and "".join(spanned).count('"') % 2:
                raise csv.Error("a quotation mark is never closed")
            cells = [tidy(cell) for cell in cells]
            if delimiter == " ":
                cells = _join_times(cells)
            is_comment = bool(_COMMENT.match(lines[i]))
            rows.append(Row(first_line + i, cells, lines[i].rstrip("\n"), is_comment))
            i = reader.line_num
    except csv.Error as error:
        raise ValueError(
            f"line {first_line + i}: {error}, in {lines[i].strip()!r:.100}. Correct the quotation "
            "marks there, or start the line with #."
        ) from None
    return rows


def _without_comment_marks(line: str, delimiter: str) -> str:
    """A comment is split like any other line, since it may be the header."""
    if mark := _COMMENT.match(line):
        line = line[mark.end() :].replace('"', "")
    if delimiter == " ":
        line = re.sub(r"\s#\s.*", "", line).replace("\t", " ").strip()
    return line


def _join_times(cells: list[str]) -> list[str]:
    """A space between a date and its time of day separates no columns."""
    joined = cells[:1]
    for cell in cells[1:]:
        is_time = is_time_alone(cell) or cell.lower() in ("am", "pm")
        if is_time and is_value(f"{joined[-1]} {cell}"):
            joined[-1] += f" {cell}"
        else:
            joined.append(cell)
    return joined


def _latex_rows(number: int, line: str) -> list[Row]:
    """Each & counts as an empty column, since programs choose columns by that count."""
    is_comment = bool(_COMMENT.match(line))
    bare = _LATEX_DECORATION.sub("", line).replace("{,}", ",").replace("\\%", "%")
    rows = []
    for part in _LATEX_ROW_END.split(bare):
        cells = [tidy(cell) for cell in part.replace("&", "&&").split("&")]
        rows.append(Row(number, cells, line.rstrip("\n"), is_comment))
    return rows
