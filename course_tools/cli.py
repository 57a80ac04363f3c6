"""The command line. Each command imports its own machinery, so that `--help` is quick."""

import argparse
import io
import math
import re
import secrets
import sys
from collections.abc import Callable
from pathlib import Path

from .common import bundled
from .copies.unsettled import warn_of_unsettled_notebooks

NO_SANDBOX = (
    "Grading RUNS THE STUDENTS' CODE with your rights. It is no sandbox: use a virtual machine "
    "or an account that holds nothing you need to protect."
)
ASSIGNMENT = "hw1 to hw5, or one of your own, such as hw6"
SEED = "chooses the test inputs; keep yours from the students"
PARTIAL = "give half a problem's marks to an answer that passes three quarters of its inputs"
LECTURERS_COMMANDS = ("autograder", "build", "grade", "handout", "site")


def _positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError("must be a positive number")
    return float(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="course-lib", description="A course on piecewise polynomial interpolation."
    )
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, summary: str, more: str = "") -> argparse.ArgumentParser:
        description = f"{summary[0].upper()}{summary[1:]}. {more}"
        return commands.add_parser(name, help=summary, description=description, allow_abbrev=False)

    start = command(
        "start",
        "copy the notebooks to DIR and open JupyterLab there",
        "No file is ever overwritten. Further options go to JupyterLab, written as --port=8899.",
    )
    start.add_argument(
        "folder",
        metavar="DIR",
        nargs="?",
        type=Path,
        help="default: a checkout's own notebooks, or else ./interpolation-course",
    )
    copy = command("copy", "copy the chapters and homework to DIR", "No file is ever overwritten.")
    copy.add_argument("folder", metavar="DIR", type=Path)
    for copying in (start, copy):
        copying.add_argument("--solutions", action="store_true", help="copy the solutions too")

    update = command(
        "update",
        "bring the course's corrections to your copy",
        "A notebook that you only ran is replaced. One that you typed in is kept, and the new one "
        "is put beside it.",
    )
    update.add_argument(
        "folder",
        metavar="DIR",
        nargs="?",
        type=Path,
        help="default: this clone or handout, or else ./interpolation-course",
    )
    update.add_argument(
        "--from",
        dest="source",
        metavar="SOURCE",
        help="the new zip or its folder; for a pip install also a git+URL (default: its origin)",
    )

    command("build", "refresh a checkout's stored outputs, homework copies and figures")

    handout = command("handout", "make a zip for students, without solutions")
    handout.add_argument("out", metavar="OUT.zip", type=Path)

    site = command(
        "site",
        "build the course as a static web site, without solutions",
        "DIR must be new, empty, or an earlier site.",
    )
    site.add_argument("folder", metavar="DIR", type=Path)
    site.add_argument(
        "--pyodide",
        metavar="DIR_OR_URL",
        help="a copy of Pyodide's full release (default: the official one, which is then cached)",
    )

    grade = command("grade", "mark homework (runs students' code; no sandbox)", NO_SANDBOX)
    grade.add_argument("assignment", help=ASSIGNMENT)
    grade.add_argument("submissions", type=Path, help="a folder, a zip or one notebook")
    options: list[tuple[str, Callable[[str], object], object, str]] = [
        ("--out", Path, "grades.csv", "the grade sheet; feedback goes in a folder beside it"),
        ("--jobs", int, 0, "notebooks run at once; 0 means as many as fit"),
        ("--timeout", _positive, 30, "seconds of processor time for each cell and each problem"),
        ("--memory", _positive, 2000, "megabytes for each notebook"),
        ("--seed", int, 1, SEED),
    ]
    for flag, kind, default, meaning in options:
        grade.add_argument(flag, type=kind, default=default, help=f"{meaning} (default: {default})")
    grade.add_argument("--partial", action="store_true", help=PARTIAL)
    grade.add_argument(
        "--platform",
        type=str.lower,
        choices=["canvas", "moodle", "blackboard", "gradescope", "folders", "files"],
        help="what says whose each file is: a platform's names, a folder for each student, or a "
        "file for each (default: decided from all the names)",
    )

    feedback = command(
        "feedback",
        "write each student's feedback from the marked sheet, as a zip to upload",
        "An earlier zip is kept under another name.",
    )
    feedback.add_argument("sheet", metavar="grades_students.csv", type=Path)
    feedback.add_argument("--out", type=Path, help="default: grades_feedback.zip, beside the sheet")

    gradebook = command(
        "gradebook",
        "fill marks into Canvas's exported gradebook or Moodle's grading worksheet",
        "No file is ever overwritten.",
    )
    gradebook.add_argument("sheet", metavar="grades_students.csv", type=Path)
    gradebook.add_argument("export", metavar="EXPORT.csv", type=Path)
    gradebook.add_argument("--column", help="the assignment's title (Moodle needs none)")
    gradebook.add_argument("--out", type=Path, default="upload.csv", help="default: upload.csv")
    gradebook.add_argument(
        "--scale", action="store_true", help="convert the marks to the gradebook's maximum"
    )
    gradebook.add_argument(
        "--groups", metavar="COLUMN", help="the column of groups, if it is not headed Group"
    )

    autograder = command("autograder", "make an autograder for Gradescope, without solutions")
    autograder.add_argument("assignment", help=ASSIGNMENT)
    autograder.add_argument("out", metavar="OUT.zip", type=Path)
    autograder.add_argument("--seed", type=int, default=1, help=f"{SEED} (default: 1)")
    autograder.add_argument("--partial", action="store_true", help=PARTIAL)

    quiz = command(
        "quiz",
        "write versions of a quiz, for paper, Moodle and Canvas, with a key",
        "No file is ever overwritten.",
    )
    topics = "linear, static, adaptive, hermite or spline; one problem is set on each"
    quiz.add_argument("topics", metavar="TOPIC", nargs="+", help=topics)
    quiz.add_argument("--versions", type=int, default=30, help="how many (default: 30)")
    seed = "chooses the problems; keep it from the students (default: a new one, which is printed)"
    quiz.add_argument("--seed", type=int, help=seed)
    quiz.add_argument("--out", metavar="DIR", type=Path, default="quiz", help="default: quiz")
    return parser


def main(argv: list[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name may be in any script
        sys.stdout.reconfigure(errors="backslashreplace")
    parser, argv = _parser(), sys.argv[1:] if argv is None else argv
    if argv[:1] == ["start"]:
        argv = _with_port_joined(argv)
    arguments, others = parser.parse_known_args(argv)
    if others and arguments.command != "start":
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    try:
        if arguments.command in LECTURERS_COMMANDS:
            bundled.warn_of_files_left_behind()
        if arguments.command in ("handout", "site"):
            warn_of_unsettled_notebooks(bundled.ROOT)
        return _run(arguments, others)
    except FileNotFoundError as error:
        missing = f"{error.filename} was not found. Check the path." if error.filename else error
        print(f"course-lib: {missing}", file=sys.stderr)
        return 1
    except (ValueError, OSError) as error:
        print(f"course-lib: {error}", file=sys.stderr)
        return 1


def _with_port_joined(argv: list[str]) -> list[str]:
    """In `--port 8899`, the number must not be taken for DIR."""
    joined = argv[:1]
    for word in argv[1:]:
        if joined[-1] in ("--port", "--ip", "--browser") or re.fullmatch("--.*dir", joined[-1]):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _run(arguments: argparse.Namespace, jupyter_options: list[str]) -> int:
    if arguments.command == "start":
        from .copies.start import start

        start(arguments.folder, arguments.solutions, jupyter_options)
    elif arguments.command == "copy":
        from .copies.copy import copy

        copy(arguments.folder, arguments.solutions)
    elif arguments.command == "update":
        from .copies.update import update

        update(arguments.folder, arguments.source)
    elif arguments.command == "handout":
        from .copies.handout import handout

        handout(arguments.out)
    elif arguments.command == "site":
        from .site import site

        site(arguments.folder, arguments.pyodide)
    elif arguments.command == "gradebook":
        from .grading.gradebook import fill

        sheet, export, out = arguments.sheet, arguments.export, arguments.out
        report = fill(sheet, export, arguments.column, out, arguments.scale, arguments.groups)
        print(*report, sep="\n")
    elif arguments.command == "feedback":
        from .grading.returns import feedback

        feedback(arguments.sheet, arguments.out)
    elif arguments.command == "autograder":
        from .grading.autograder import write_autograder

        write_autograder(arguments.assignment, arguments.out, arguments.seed, arguments.partial)
    elif arguments.command == "quiz":
        _quiz(arguments)
    elif arguments.command == "build":
        from .build.refresh import build

        build()
    else:
        from .grading.grade import Settings, grade
        from .grading.process import Limits

        print(NO_SANDBOX)
        limits = Limits(arguments.timeout, arguments.memory)
        platform = arguments.platform or ""
        settings = Settings(arguments.jobs, limits, arguments.seed, arguments.partial, platform)
        grade(arguments.assignment, arguments.submissions, arguments.out, settings)
    return 0


def _quiz(arguments: argparse.Namespace) -> None:
    from .common.own_course import own_course
    from .quiz import quiz

    course = own_course()
    seed = secrets.randbelow(10**9) if arguments.seed is None else arguments.seed
    quiz(arguments.topics, arguments.versions, seed, arguments.out, course.title, course.lecturer)
