"""Runs the Python blocks in Markdown. "This prints:" and a text block give the output."""

import contextlib
import io
import re

import matplotlib

matplotlib.use("agg")

BLOCK = re.compile(r"```python\n(.*?)```(?:\n\nThis prints:\n\n```text\n(.*?)```)?", re.S)


def run_examples(markdown, namespace):
    for code, expected in BLOCK.findall(markdown):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(code, namespace)
        assert printed.getvalue() == expected, code
