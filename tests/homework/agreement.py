"""Where the self-check and the grading seeds disagree, among single edits of right answers.

The plain tests try a sample of the edits on a few seeds. For every edit on many, run
python -m tests.homework.agreement SEEDS [PROBLEM ...]
"""

import ast
import json
import math
import random
import sys
from collections import defaultdict
from itertools import chain, islice, zip_longest

from course_tools.homework._allowance import Allowance
from course_tools.homework._coach.bench import Bench
from course_tools.homework._coach.edits import applied, edits, nests_a_list_in_itself
from course_tools.homework._coach.source import compiled
from course_tools.homework._judge import GRADING, SELF_CHECK, inputs_for
from course_tools.homework._plain_data import pack_inputs
from course_tools.homework._problems import PROBLEMS

from .right_answers import SOURCES, in_a_cell

SPARE_LINES = 500  # an edit that needs five times a right answer's lines, and these, is endless
SECONDS = 1  # only for numbers that grow without end


def edited_answers(bench, source, most):
    """Up to so many edits of the answer, each with its tree as it stands at that moment."""
    (definition,) = (
        node for node in ast.parse(source).body if getattr(node, "name", "") == bench.problem.name
    )
    by_kind = defaultdict(list)
    for edit in edits(definition):
        by_kind[edit.kind].append(edit)
    for of_one_kind in by_kind.values():
        random.Random(0).shuffle(of_one_kind)
    # The kinds take turns, or a sample would hold little but the thousands of added factors.
    in_turns = filter(None, chain.from_iterable(zip_longest(*by_kind.values())))
    for edit in islice(in_turns, most):
        with applied(edit):
            code = compiled(definition, "edited")
            if code and not nests_a_list_in_itself(definition):
                yield bench.fresh({bench.function: code}), definition


def disagreements(name, source, seeds, most=None):
    """How many edits were tried; and those that pass some sets of inputs but not all."""
    problem = PROBLEMS[name]
    bench = Bench(problem, in_a_cell(source)[name], Allowance())
    streams = {"check": (SELF_CHECK, 1)} | {seed: (GRADING, seed) for seed in seeds}
    tests = {label: limited(bench, inputs_for(problem, *each)) for label, each in streams.items()}
    # An edit that fails an input which all sets share fails them all, and most edits do.
    shared = set.intersection(*(set(cases) for cases in tests.values()))
    common = [case for key, case in tests["check"].items() if key in shared]
    common.sort(key=lambda case: case[1])  # the quickest first
    own = {
        label: [case for key, case in cases.items() if key not in shared]
        for label, cases in tests.items()
    }
    tried, found = 0, []
    for answer, definition in edited_answers(bench, source, most):
        tried += 1
        if passes(bench, answer, common):
            passed = [label for label, cases in own.items() if passes(bench, answer, cases)]
            if 0 < len(passed) < len(own):  # on a busy machine, time may have run out by chance
                passed = [k for k in own if k in passed or passes(bench, answer, own[k])]
            if 0 < len(passed) < len(own):
                found.append((ast.unparse(definition), passed))
    return tried, found


def limited(bench, cases):
    """Each case with a limit on lines, under a key that is equal for equal cases."""
    found = {}
    for inputs in cases:
        right = bench.run(inputs, seconds=math.inf)
        assert not right.fault, right.fault
        found[json.dumps(pack_inputs(inputs))] = inputs, 5 * right.lines + SPARE_LINES
    return found


def passes(bench, answer, cases):
    return not any(bench.run(inputs, answer, lines, SECONDS).fault for inputs, lines in cases)


if __name__ == "__main__":
    for name in sys.argv[2:] or PROBLEMS:
        for source in SOURCES:
            tried, found = disagreements(name, source, range(1, 1 + int(sys.argv[1])))
            print(f"{name}: {len(found)} of {tried} edits disagree", flush=True)
            right = ast.unparse(ast.parse(source)).splitlines()
            for text, passed in found:
                new = [line.strip() for line in text.splitlines() if line not in right]
                print(f"    {'; '.join(new)}  passes only {passed}")
