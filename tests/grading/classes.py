"""Made-up classes in every layout, and a lecturer's folder in which to grade them."""

import csv
import io
import json
import zipfile
from dataclasses import dataclass

from course_tools.cli import main
from course_tools.homework._problems import ASSIGNMENTS

from .submitting import marks, zipped

# What students call their files. Several look like one platform's names.
AWKWARD = [
    "hw1_linear",
    "hw1_linear (1)",
    "hw1_linear_2026_10_05",
    "math_301_1001_a",
    "Homework 1 FINAL",
    "11_12_13",
    "submission_5",
    "01_linear",
    "=sum",
    "Aufgabe_1_2_lösung",
    "other_12_900_hw1",
]
NAMES = ["Ash", "Ash Lee", "Zoë", "O'Neil", "Łukasz", "Иван", "李雷", "Late", "Text", "2000", "=A1"]


def notebook(written="", wrong=(), assignment="hw1"):
    """Enough of one for the fixture `no_processes`."""
    code = [f"def {problem.name}(): pass" for problem in ASSIGNMENTS[assignment]]
    code += [f"# wrong: {name}" for name in wrong]
    cells = [("code", "\n".join(code)), ("markdown", written)]
    cells = [{"cell_type": kind, "metadata": {}, "source": source} for kind, source in cells]
    return json.dumps({"cells": cells, "metadata": {}})


@dataclass
class Person:
    name: str
    number: int  # the platform's
    wrong: list[str]

    @property
    def user(self):
        return f"u_{self.number}_x"  # the university's

    @property
    def answer(self):
        return f"The answer of number {self.number}."

    @property
    def coding(self):
        return marks(without=self.wrong)


def people(rng):
    """Some share a name."""
    numbers = rng.sample(range(1, 400), rng.randint(3, 8))
    names = [*rng.sample(NAMES, 2), *rng.choices(NAMES, k=len(numbers) - 2)]
    problems = [problem.name for problem in ASSIGNMENTS["hw1"]]
    return [
        Person(name, number, rng.sample(problems, rng.randint(0, 4)))
        for name, number in zip(names, numbers, strict=True)
    ]


def download(layout, everyone, rng):
    """Each file's content by its path. In most layouts, some hand in a draft or a zip too."""
    files = {}
    stem = rng.choice(["math_301_{}_a", "hw1_linear_2026_10_{}", "s{}_2026_10_05", "{}", "{}_ash"])
    for person in everyone:
        own = {f"{rng.choice(AWKWARD)}.ipynb": notebook(person.answer, person.wrong)}
        if layout != "files" and rng.random() < 0.3:
            draft = f"A draft of number {person.number}."
            own["draft.ipynb"] = notebook(draft, [*person.wrong, "crossings"])
        if rng.random() < 0.2:
            own = {"work.zip": zipped(own)}
        for k, (name, content) in enumerate(own.items()):
            files[_path(layout, person, name, k, stem)] = content
        if layout == "Blackboard":
            receipt = f"Homework_1_{person.user}_attempt_2026-10-01-09-00-00.txt"
            files[receipt] = f"Name: {person.name} ({person.user})\n"
    if layout == "Gradescope":
        entry = "submission_{0.number}:\n  :submitters:\n"
        entry += '  - :name: "{0.name}"\n    :sid: {0.user}\n'
        files["submission_metadata.yml"] = "".join(map(entry.format, everyone))
    wrapper = rng.choice(["", "", "week 3/", "math_301_2026_hw1/all/"])
    return {wrapper + path: content for path, content in files.items()}


def _path(layout, person, name, k, stem):
    canvas_name = "".join(filter(str.isalpha, person.name.lower())) or "student"
    return {
        "Canvas": f"{canvas_name}_{person.number}_{9000 + 2 * person.number + k}_{name}",
        "Moodle": f"{person.name}_{person.number}_assignsubmission_file/{name}",
        "Blackboard": f"Homework_1_{person.user}_attempt_2026-10-01-09-00-00_{name}",
        "Gradescope": f"submission_{person.number}/{name}",
        "folders": f"{person.user}/{name}",
        "files": f"{stem.format(person.number)}.{name.rpartition('.')[2]}",
    }[layout]


class Desk:
    """Runs the commands in one folder. `said` is what the last of them printed."""

    def __init__(self, folder, capsys):
        self.folder, self.capsys = folder, capsys
        self.sheet = folder / "grades_students.csv"

    def run(self, *arguments, status=0):
        found = main(list(map(str, arguments)))
        self.said = "".join(self.capsys.readouterr())
        assert found == status, self.said

    def grade(self, files, *options, assignment="hw1", status=0):
        (self.folder / "in.zip").write_bytes(zipped(files))
        arguments = [assignment, self.folder / "in.zip", "--out", self.folder / "grades.csv"]
        self.run("grade", *arguments, *options, status=status)
        return None if status else self.rows()

    def rows(self):
        with self.sheet.open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def save(self, rows, encoding="utf-8-sig", separator=","):
        """As a spreadsheet does."""
        text = io.StringIO()
        columns = dict.fromkeys(column for row in rows for column in row)
        writer = csv.DictWriter(text, columns, delimiter=separator)
        writer.writeheader()
        writer.writerows(rows)
        self.sheet.write_bytes(text.getvalue().encode(encoding, "replace"))

    def type_in(self, **cells_by_name):
        self.save([row | cells_by_name.get(row["name"], {}) for row in self.rows()])

    def feedback(self):
        self.run("feedback", self.sheet)
        with zipfile.ZipFile(self.folder / "grades_feedback.zip") as archive:
            return {name: archive.read(name) for name in archive.namelist()}

    def gradebook(self, export, *options, column="Grade"):
        """The marks in the rows of the export, which is a list of rows."""
        with (self.folder / "export.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(export)
        (upload := self.folder / "upload.csv").unlink(missing_ok=True)
        paths = [self.sheet, self.folder / "export.csv", "--out", upload]
        self.run("gradebook", *paths, "--column", column, *options)
        with upload.open(encoding="utf-8", newline="") as file:
            return [row[column] for row in csv.DictReader(file)]

    def page(self):
        """Its part for each student."""
        return (self.folder / "grades_written.html").read_text("utf-8").split("<section>")[1:]
