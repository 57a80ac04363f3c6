"""papers.html and key.html. Each is one file, with no script, font or picture to load."""

from html import escape
from pathlib import Path

from ..homework._practice.problems import Posed, listed
from .versions import Quiz
from .wording import HEADINGS, marks, question_html, solution_html, statement_html, steps_html

MOST_ON_ONE_SIDE = 2  # problems; a longer quiz also uses the back of the sheet
OPENING_IN_STEPS = 3  # the height of the name line and the instructions, on the front
INSTRUCTIONS = (
    "Show your working, and write each answer in its box as a whole number or a fraction. "
    "Each box is worth one mark."
)


def papers(quiz: Quiz) -> bytes:
    """A sheet for each version."""
    sides = []
    for number, version in enumerate(quiz.versions, 1):
        problems = {
            topic: _problem(position, topic, posed)
            for position, (topic, posed) in enumerate(version.items(), 1)
        }
        front, back = _front_and_back(version)
        header = _header(quiz, f"{quiz.name}, version {number}")
        opening = (
            '<p class="student"><span>Name</span><span>Student number</span></p>'
            f"<p>{INSTRUCTIONS}{' The quiz continues on the back.' if back else ''}</p>"
        )
        sides.append(header + opening + "".join(problems[topic] for topic in front))
        if back:
            sides.append(header + "".join(problems[topic] for topic in back))
    body = "\n".join(f'<article class="side">{side}</article>' for side in sides)
    return _page(f"{quiz.title}: {quiz.name}", body)


def key(quiz: Quiz) -> bytes:
    """A table of answers for each topic, and then each version's worked steps."""
    total = sum(map(marks, quiz.versions[0].values()))
    parts = [
        _header(quiz, f"{quiz.name}, key"),
        f"<p>The seed is {quiz.seed}. Each number is worth one mark, which makes {total}.</p>",
    ]
    for position, (topic, problems) in enumerate(quiz.problems.items(), 1):
        parts.append(_answer_table(f"{position}. {HEADINGS[topic]}", problems))
    parts.append('<h2 class="new-page">Worked steps</h2>')
    for number, version in enumerate(quiz.versions, 1):
        parts.append(f'<section class="worked"><h3>Version {number}</h3>')
        for position, posed in enumerate(version.values(), 1):
            parts.append(f"<p><b>{position}.</b> {question_html(posed)}</p>{solution_html(posed)}")
        parts.append("</section>")
    return _page(f"{quiz.title}: {quiz.name}, key", "\n".join(parts))


def _front_and_back(version: dict[str, Posed]) -> tuple[list[str], list[str]]:
    """The topics on each side of the sheet, in order, with the steps shared out evenly."""
    topics = list(version)
    if len(topics) <= MOST_ON_ONE_SIDE:
        return topics, []
    steps = [len(posed.steps) for posed in version.values()]

    def fuller_side(cut: int) -> int:
        return max(OPENING_IN_STEPS + sum(steps[:cut]), sum(steps[cut:]))

    cut = min(range(1, len(topics)), key=fuller_side)
    return topics[:cut], topics[cut:]


def _problem(position: int, topic: str, posed: Posed) -> str:
    steps = steps_html(posed, lambda _box: '<span class="box"></span>')
    return (
        f'<section class="problem" style="flex-grow: {len(posed.steps)}">'
        f"<h2>{position}. {HEADINGS[topic]} <small>({marks(posed)} marks)</small></h2>"
        f'{statement_html(topic, posed)}<div class="room">{steps}</div></section>'
    )


def _answer_table(caption: str, problems: list[Posed]) -> str:
    names = ["M₂" if step.name == "m2" else step.name for step in problems[0].steps]
    heads = "".join(f'<th scope="col">{k}. {name}</th>' for k, name in enumerate(names, 1))
    rows = []
    for number, posed in enumerate(problems, 1):
        cells = "".join(f"<td>{listed(step.values)}</td>" for step in posed.steps)
        rows.append(f'<tr><th scope="row">{number}</th>{cells}</tr>\n')
    return (
        f"<table><caption>{caption}</caption>"
        f'<thead><tr><th scope="col">Version</th>{heads}</tr></thead>\n'
        f"<tbody>{''.join(rows)}</tbody></table>"
    )


def _header(quiz: Quiz, label: str) -> str:
    lecturer = f"<p>{escape(quiz.lecturer)}</p>" if quiz.lecturer else ""
    return f"<header><div><h1>{escape(quiz.title)}</h1>{lecturer}</div><b>{label}</b></header>"


def _page(title: str, body: str) -> bytes:
    style = Path(__file__).with_name("pages.css").read_text(encoding="utf-8")
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title>\n<style>\n{style}</style></head>\n"
        f"<body><main>\n{body}\n</main></body></html>\n"
    ).encode()
