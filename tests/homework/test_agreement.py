"""A pass in the self-check means full marks, and the other way round."""

import pytest

from course_tools.homework._problems import PROBLEMS

from .agreement import disagreements
from .right_answers import FIRST


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_self_check_and_the_grading_seeds_agree_on_edits_of_the_solution(name):
    tried, found = disagreements(name, FIRST, seeds=range(1, 3), most=50)
    assert tried > 30 and found == []
