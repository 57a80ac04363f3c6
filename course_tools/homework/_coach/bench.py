"""Where experiments on a student's answer are run, for a limited time."""

from typing import Any

from .._allowance import Allowance
from .._calling import LONGEST_RESULT, read_result
from .._judge import examined
from .._problem import Inputs, Problem, TooLarge, Trial
from .._replica import Replica
from .._watch import Endless, attempt

MOST_LINES = 300_000
FEW_LINES = 20_000  # enough for the smallest input that fails


class OutOfTime(Exception):
    pass


class Bench(Replica):
    def __init__(self, problem: Problem, function: Any, allowance: Allowance) -> None:
        super().__init__(function, most_numbers=3 * LONGEST_RESULT)
        self.problem = problem
        self.allowance = allowance

    def run(
        self,
        inputs: Inputs,
        function: Any = None,
        most_lines: int = MOST_LINES,
        seconds: float = 0.5,
    ) -> Trial:
        """Time is limited too, since a number or a list can double in size at every line."""
        allowance = Allowance(seconds, part_of=self.allowance)
        most_bytes = self.problem.most_bytes(inputs)
        trial = attempt(function or self.fresh(), inputs, (), most_lines, most_bytes, allowance)
        if self.allowance.is_spent():
            raise OutOfTime
        return examined(self.problem, read_result(trial))

    def survey(self, cases: list[Inputs]) -> list[Trial]:
        """A trial for every case, or none at all if some would be too long or too large."""
        trials = []
        for inputs in cases:
            trial = self.run(inputs)
            trials.append(trial)
            if isinstance(trial.error, Endless | TooLarge | RecursionError | MemoryError):
                return []
        return trials
