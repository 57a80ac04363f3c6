"""A page's cells and what they print, without a browser."""

import html
import re

import nbformat

from course_tools.book.cell_source import CellSource
from course_tools.book.running import Runner


def cells_of(*texts):
    return [CellSource(text, text, False) for text in texts]


def code_cells(path):
    cells = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    return [cell for cell in cells if "notebook-only" not in cell.metadata.get("tags", [])]


def printed(result):
    return html.unescape(re.sub("<[^>]*>", "", result.html))


def shown(cells):
    return printed(Runner().run(cells, len(cells) - 1))
