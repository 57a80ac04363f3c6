"""`course-lib grade`: sheets, a marking page and feedback from a folder or zip of notebooks."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from ..build.student_copies import student_copy
from ..common.bundled import MASTERS, NOTEBOOKS, is_spare_copy
from ..common.mathml import can_typeset
from ..common.saving import set_aside
from ..homework._problems import ASSIGNMENTS
from . import class_reports
from .cell_code import packages_to_blame
from .marking_page import write_marking_page
from .pool import grade_all
from .process import Limits
from .reports import Result, write_feedback, write_sheet
from .returns import write_returns
from .students import find_students
from .submissions import files_in, find_submissions
from .writing import grade_id

OUTPUTS = ("_feedback", "_students.csv", "_written.html", "_feedback.zip")  # after the sheet's stem


def require_assignment(assignment: str) -> None:
    if assignment not in ASSIGNMENTS:
        raise ValueError(
            f"there is no assignment {assignment!r}; choose from {', '.join(ASSIGNMENTS)}."
        )


def grade(
    assignment: str, source: Path, out: Path, jobs: int, limits: Limits, seed: int, partial: bool
) -> None:
    require_assignment(assignment)
    if jobs < 0 or seed < 0:
        raise ValueError("--jobs and --seed must be 0 or more.")
    if out.suffix.lower() != ".csv" or out.is_dir():
        raise ValueError(f"--out is {out}; name a .csv file.")
    outputs = [out, *(out.with_name(out.stem + ending) for ending in OUTPUTS)]
    is_an_output = any(source.resolve().is_relative_to(path.resolve()) for path in outputs)
    if source.resolve() in out.resolve().parents or is_an_output:
        raise ValueError(
            f"--out is {out}; put it outside {source}, which grading leaves unchanged."
        )
    submissions = find_submissions(source, _blank_cells(assignment))
    out.parent.mkdir(parents=True, exist_ok=True)
    log = out.with_name(f"{out.stem}_progress.jsonl")
    try:
        results = grade_all(submissions, assignment, jobs, limits, seed, log)
        results = [replace(result, partial=partial) for result in results]
        set_aside(*outputs)  # they may hold marks that were entered by hand
        _report(assignment, source, results, outputs)
    except (OSError, KeyboardInterrupt) as error:
        why = f"{error}. Is it open in a spreadsheet?" if isinstance(error, OSError) else "stopped."
        raise ValueError(
            f"{why} The results so far are in {log}; the same command goes on from there."
        ) from None
    if not any(result.grader_failed for result in results):
        log.unlink()


def _notebook_of(assignment: str, folder: Path) -> Path | None:
    paths = sorted(folder.glob(f"{assignment}_*.ipynb"))
    return next((path for path in paths if not is_spare_copy(path)), None)


def _sources(notebook: NotebookNode) -> dict[str, str]:
    return {grade_id(cell): cell.source for cell in notebook.cells if grade_id(cell)}


def _blank_cells(assignment: str) -> dict[str, str]:
    """The text of each cell in today's student copy, by its grade_id."""
    if master := _notebook_of(assignment, MASTERS):
        return _sources(student_copy(master))
    copy = _notebook_of(assignment, NOTEBOOKS / "homework")
    return _sources(nbformat.read(copy, 4)) if copy else {}


def _marking_scheme(assignment: str) -> list[str]:
    master = _notebook_of(assignment, MASTERS)
    answer = _sources(nbformat.read(master, 4)).get("written") if master else None
    question = _blank_cells(assignment).get("written-task", "")
    return [question, f"**Marking scheme.** {answer or 'It is not in this copy of the course.'}"]


def _report(assignment: str, source: Path, results: list[Result], outputs: list[Path]) -> None:
    out, feedback, students_sheet, page, returns = outputs
    problems = ASSIGNMENTS[assignment]
    write_sheet(out, results, problems)
    write_feedback(feedback, results)
    with files_in(source) as files:
        students = find_students(files, results)
        answers = [
            (
                f"Row {row}: {s.name} ({s.id})",
                class_reports.note_on(s),
                class_reports.writing_of(s, files),
            )
            for row, s in enumerate(students, 2)  # as a spreadsheet numbers them
        ]
    class_reports.write_students(students_sheet, students, problems)
    by_hand = write_returns(returns, students)
    scheme = _marking_scheme(assignment)
    write_marking_page(page, f"{assignment}: written answers", scheme, answers)

    print("", *class_reports.summary(students, problems), "", sep="\n")
    troubled = sum(result.status != "ok" for result in results)
    print(f"Wrote {out}: {len(results)} submission(s), {troubled} with a status to look at.")
    print(
        f"Mark {page} into the column `written` of {students_sheet} ({len(students)} student(s))."
    )
    if not can_typeset():
        print(
            "That page shows formulas as LaTeX, because math-core is missing. To typeset them, "
            'run `pip install ".[grade]"` in the course\'s folder, and grade again.'
        )
    print(f"Feedback is in {feedback}, and named for the platform in {returns}.")
    if by_hand:
        print(f"Return these yourself, as their owners sent no notebook: {', '.join(by_hand)}")
    if unfinished := sum(not result.is_complete for result in results):
        print(f"{unfinished} submission(s) could not be graded to the end, and have no score.")
    missing: Counter[str] = Counter()
    for result in results:
        said = "\n".join(mark.feedback for mark in result.verdicts.values())
        missing.update(packages_to_blame(result.submission.code, said))
    for package, count in missing.most_common():
        print(f"The missing package {package} cost marks in {count} submission(s).")
    if missing:
        print("If you allow them, install them here and grade again.")
