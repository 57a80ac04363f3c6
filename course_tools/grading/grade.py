"""`course-lib grade`: sheets, a marking page and feedback from a folder or zip of notebooks."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from ..build.assignments import Assignment, assignment_named
from ..common.mathml import can_typeset
from ..homework._judge import GRADING
from . import class_reports
from .layout import Layout, decide_layout
from .marking_page import write_marking_page
from .master import Master, master_of
from .outputs import explained, replacing
from .platforms import CANVAS, MOODLE, PATTERNS, Owner
from .pool import grade_all
from .process import Limits
from .regrading import carry_over, earlier_entries
from .reports import Result, write_feedback, write_sheet
from .returns import write_returns
from .sheet import Entry, write_students
from .students import find_owners, find_students, sort_files
from .submissions import Submission, files_in, find_submissions
from .written_answers import answers_of, notes_on_copies


@dataclass(frozen=True)
class Settings:
    jobs: int
    limits: Limits
    seed: int
    partial: bool
    platform: str  # "" leaves the layout to be decided from the files


class Outputs(NamedTuple):
    notebooks: Path
    feedback: Path
    students: Path
    page: Path
    returns: Path
    summary: Path


class Download(NamedTuple):
    source: Path
    layout: Layout
    owners: dict[str, list[Owner]]  # by path


def outputs_beside(out: Path) -> Outputs:
    endings = ("_feedback", "_students.csv", "_written.html", "_feedback.zip", "_summary.txt")
    return Outputs(out, *(out.with_name(out.stem + ending) for ending in endings))


def grade(name: str, source: Path, out: Path, settings: Settings) -> None:
    _check_arguments(source, out, settings)
    assignment = assignment_named(name, GRADING, settings.seed)
    master = master_of(name)
    submissions = find_submissions(source, master.blank)
    log = out.with_name(f"{out.stem}_progress.jsonl")
    try:
        # 1. A sheet that could not be carried over is refused before the long part.
        names = " ".join(submission.name for submission in submissions)
        earlier, _ = earlier_entries(outputs_beside(out).students, name, names)

        # 2. Whose file is whose
        download = _sorted_out(source, submissions, assignment, settings.platform, earlier)
        print(download.layout, flush=True)

        # 3. The notebooks, and then the outputs
        out.parent.mkdir(parents=True, exist_ok=True)
        jobs, limits, seed = settings.jobs, settings.limits, settings.seed
        results = grade_all(submissions, assignment, jobs, limits, seed, log)
        results = [replace(result, partial=settings.partial) for result in results]
        report = _write_outputs(assignment, master, download, results, out)
    except (OSError, KeyboardInterrupt) as error:
        why = explained(error, out) if isinstance(error, OSError) else "stopped."
        if log.is_file() and log.stat().st_size:
            why += f" The results so far are in {log}; the same command goes on from there."
        raise ValueError(why) from None
    if not any(result.grader_failed for result in results):
        log.unlink()
    print(*report, *_next_steps(results, outputs_beside(out)), sep="\n")


def _check_arguments(source: Path, out: Path, settings: Settings) -> None:
    if settings.jobs < 0 or settings.seed < 0:
        raise ValueError("--jobs and --seed must be 0 or more.")
    if out.suffix.lower() != ".csv" or out.is_dir():
        raise ValueError(f"--out is {out}; name a .csv file.")
    place = source.resolve()
    is_an_output = any(place.is_relative_to(path.resolve()) for path in outputs_beside(out))
    if place in out.resolve().parents or is_an_output:
        raise ValueError(
            f"--out is {out}; put it outside {source}, which grading leaves unchanged."
        )


def _sorted_out(
    source: Path,
    submissions: list[Submission],
    assignment: Assignment,
    chosen: str,
    earlier: list[Entry],
) -> Download:
    with files_in(source) as files:
        notebooks, others = sort_files(files, submissions, assignment)
        layout = decide_layout(notebooks, others, chosen)
        # One late student's names leave a doubt, which the sheet of the whole class settles.
        platforms = [entry.text("platform") for entry in earlier]
        if layout.doubt in PATTERNS and platforms.count(layout.doubt) > 1:
            layout = decide_layout(notebooks, others, layout.doubt)
        return Download(source, layout, find_owners(layout, files, notebooks, others))


def _write_outputs(
    assignment: Assignment, master: Master, download: Download, results: list[Result], out: Path
) -> list[str]:
    """Gives the lines to report."""
    problems, outputs = assignment.problems, outputs_beside(out)
    students = find_students(download.owners, results)
    with files_in(download.source) as files:
        answers = [answers_of(student, files) for student in students]
    copies = notes_on_copies(students, answers, master.published)
    of_the_class = {
        "assignment": assignment.name,
        "platform": download.layout.name,
        "coding_max": str(sum(problem.points for problem in problems)),
        "written_max": str(assignment.written_marks),
    }
    if not assignment.written_marks:  # so that no mark by hand is waited for
        of_the_class["written"] = "0"
    entries = [
        class_reports.entry_for(*of_one, of_the_class)
        for of_one in zip(students, answers, copies, strict=True)
    ]
    answers_by_entry = dict(zip(entries, answers, strict=True))

    # It is read only now, since the lecturer may have gone on marking meanwhile.
    earlier, carried = earlier_entries(outputs.students, assignment.name, " ".join(download.owners))
    carried += carry_over(earlier, entries)

    summary = class_reports.summary(students, problems) + class_reports.missing_packages(results)
    if count := sum(map(bool, copies)):
        summary.append(f"{count} written answer(s) are identical to another; see the column note.")
    with replacing(list(outputs)) as folder:
        drafts = outputs_beside(folder / out.name)
        write_sheet(drafts.notebooks, results, problems)
        write_feedback(drafts.feedback, results)
        write_students(drafts.students, entries)
        write_marking_page(drafts.page, drafts.students.name, master, entries, answers_by_entry)
        undelivered = write_returns(drafts.returns, entries)
        drafts.summary.write_text("\n".join(summary) + "\n", "utf-8", "backslashreplace")
    who = class_reports.who_is_who(download.layout.name, download.owners, students)
    if download.layout.name not in (CANVAS, MOODLE):
        undelivered = []  # that is all of them, which can wait until they are marked
    return ["", *summary, "", *who, *carried, *undelivered, f"There are {len(entries)} student(s)."]


def _next_steps(results: list[Result], outputs: Outputs) -> list[str]:
    troubled = sum(result.status != "ok" for result in results)
    lines = [
        f"Wrote {outputs.notebooks}: {len(results)} submission(s), {troubled} with a status to "
        f"look at. The summary above is in {outputs.summary}.",
        f"Mark the written answers in {outputs.page}, or by hand in {outputs.students}. Then give "
        "that sheet to the commands `gradebook` and `feedback`.",
    ]
    if unfinished := sum(not result.is_complete for result in results):
        lines.append(f"{unfinished} submission(s) were not graded to the end, and have no score.")
    if not can_typeset():
        lines.append(
            "Formulas are shown as LaTeX, because math-core is missing. To typeset them, "
            'run `pip install ".[grade]"` in the course\'s folder, and grade again.'
        )
    return lines
