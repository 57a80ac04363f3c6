"""`course-lib gradebook`: filling marks into Canvas's exported gradebook or Moodle's worksheet."""

from collections import Counter
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

from ..csv_file import CsvFile, as_marks
from ..outputs import explained, replacing
from ..read_sheet import read_sheet
from ..sheet import Entry, NoMark, rechecks
from .export import Export
from .matching import Matcher, Twice

EXCUSED = ("ex", "excused")
NOT_SHOWN = "n/a"  # Canvas's text where it has no grade to show; it is no earlier mark
HUNDREDTH = Decimal("0.01")


def fill(
    sheet_path: Path,
    export_path: Path,
    column: str | None,
    out: Path,
    scale: bool,
    groups: str | None = None,
) -> list[str]:
    """Write `out`, and give the lines of a report."""
    if out.exists():
        raise ValueError(f"{out} exists already. Choose another name, or delete it.")
    entries = read_sheet(sheet_path, known_text=CsvFile(export_path).text)
    export = Export(export_path, column, groups)
    if scale:
        _require_maxima(entries, export)

    report: list[str] = []
    matcher = Matcher(entries, export)
    matches = _match(entries, matcher, report)
    filled = 0
    for entry, rows in matches.items():
        try:
            marks = _marks(entry, export, scale)
        except NoMark as why:
            report.append(f"{why}: {entry}")
            continue
        for row in rows:
            who = f"{export.name(row)}, of {entry}" if len(rows) > 1 else str(entry)
            if _enter(marks, export, row, who, report):
                filled += 1

    matched = {row for rows in matches.values() for row in rows}
    left_out = [export.who(row) for row in export.people if row not in matched]
    if left_out:
        report.append(f"Left out, with no match in the sheet: {'; '.join(left_out)}")
    try:
        with replacing([out]) as drafts:
            (drafts / out.name).write_bytes(export.as_bytes())
    except OSError as error:
        raise ValueError(explained(error, out)) from None
    report += rechecks(entries)
    return [*report, _summary(out, filled, matcher), *_about_maxima(entries, export, scale)]


def _match(entries: list[Entry], matcher: Matcher, report: list[str]) -> dict[Entry, list[int]]:
    """The export's rows for each entry, leaving out any row that two entries claim."""
    matches = {}
    for entry in entries:
        try:
            matches[entry] = matcher.rows_of(entry)
        except Twice:
            report.append(f"Unmatched: {entry}, whose ID occurs twice")
        except NoMark as why:
            report.append(f"{why}: {entry}")

    claims = Counter(row for rows in matches.values() for row in rows)
    for entry, rows in list(matches.items()):
        if any(claims[row] > 1 for row in rows):
            report.append(f"Unmatched: {entry}, whose ID occurs twice")
            del matches[entry]
        elif matcher.stands_for_a_group(entry, rows):
            report.append(
                f"Probably a group, whose members the gradebook does not list: {entry}. Its mark "
                f"is for {matcher.export.name(rows[0])} alone; any others are left out."
            )
    return matches


def _marks(entry: Entry, export: Export, scale: bool) -> Decimal:
    total = entry.total()
    ours, theirs = entry.maximum(), as_marks(export.maximum())
    if scale and ours and theirs and ours != theirs:
        return (total * theirs / ours).quantize(HUNDREDTH, ROUND_HALF_UP)
    if theirs is not None and total > theirs:
        raise NoMark(f"Over the maximum ({total}, of {theirs})")
    return total


def _enter(marks: Decimal, export: Export, row: int, who: str, report: list[str]) -> bool:
    """Whether the marks could be entered."""
    before = export.get(row, export.target)
    if not export.has(row, export.target):
        report.append(f"Unmatched, since the gradebook's row is cut short: {who}")
        return False
    if before.casefold() in EXCUSED:
        report.append(f"Excused in the gradebook: {who}")
        return False
    if before.casefold() == NOT_SHOWN:
        report.append(f"Entered, but the assignment is anonymous or not set for them: {who}")
    elif before and as_marks(before) != marks:
        report.append(f"Replaced {before} by {marks}: {who}")
    export.set(row, export.target, str(marks).replace(".", export.decimal_mark()))
    return True


def _summary(out: Path, filled: int, matcher: Matcher) -> str:
    export = matcher.export
    by = matcher.id_column if export.group_column is None else export.group_column
    return (
        f"Wrote {out}: {filled} mark(s) in {export.get(0, export.target)!r}, matched by "
        f"{export.get(0, by)!r}; {len(export.people) - filled} row(s) are as they were."
    )


def _require_maxima(entries: list[Entry], export: Export) -> None:
    if not as_marks(export.maximum()):
        raise ValueError(f"{export.path} gives no maximum above 0, so --scale cannot convert.")
    for entry in entries:
        if not entry.maximum():
            raise ValueError(f"--scale needs coding_max and written_max, which {entry} lacks.")


def _about_maxima(entries: list[Entry], export: Export, scale: bool) -> list[str]:
    theirs = as_marks(export.maximum())
    if theirs is None:
        return [f"{export.path} gives no maximum. Check that the platform's is the sheet's."]
    maxima = {most for entry in entries if (most := entry.maximum()) is not None}
    lines = []
    for ours in sorted(maxima - {theirs}):
        if scale:
            lines.append(f"The marks are converted from a maximum of {ours} to {theirs}.")
        else:
            lines.append(
                f"WARNING: the sheet's maximum is {ours}, but the gradebook's is {theirs}. The "
                "marks are NOT converted. Add --scale to convert them, or change the "
                "assignment's maximum on the platform."
            )
    return lines
