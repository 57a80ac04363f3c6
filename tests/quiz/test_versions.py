import hashlib

import pytest

from course_tools.homework._practice.problems import TOPICS
from course_tools.quiz.pools import pool
from course_tools.quiz.versions import choose

from .oracle import agree, solve

# For each step, the largest denominator among its answers.
DENOMINATORS = {
    "linear": {(1, 1, 4, 4)},
    "static": {(1, 2, 1), (1, 4, 1), (1, 5, 1), (1, 10, 1)},
    "adaptive": {(1, 1, 4, 1), (1, 1, 8, 1)},
    "hermite": {(1, 2, 4, 2, 4)},
    "spline": {(1, 2, 2, 4, 2, 8, 8), (1, 2, 2, 4, 4, 8, 8)},
}
SIZES = {"linear": 288, "static": 92, "adaptive": 190, "hermite": 864, "spline": 366}


def answers(posed):
    return tuple(tuple(step.values) for step in posed.steps)


@pytest.mark.parametrize("topic", TOPICS)
def test_every_problem_that_a_quiz_can_hold_has_the_right_key(topic):
    assert len({posed.question for posed in pool(topic)}) == len(pool(topic)) == SIZES[topic]
    wrong = [p.question for p in pool(topic) if not agree(answers(p), solve(p.question))]
    assert wrong == []


@pytest.mark.parametrize("topic", TOPICS)
def test_the_problems_of_a_topic_have_the_same_steps_and_kinds_of_fraction(topic):
    keys = [answers(posed) for posed in pool(topic)]
    assert len({tuple(map(len, key)) for key in keys}) == 1
    found = {tuple(max(value.denominator for value in step) for step in key) for key in keys}
    assert found == DENOMINATORS[topic]


@pytest.mark.parametrize("topic", TOPICS)
def test_versions_differ_and_stay_as_they_are_when_more_are_asked_for(topic):
    chosen = choose(topic, 30, seed=1)
    assert chosen[:4] == choose(topic, 4, seed=1) != choose(topic, 4, seed=-1)
    assert len({posed.question for posed in chosen}) == 30
    keys = [answers(posed) for posed in chosen]
    assert len(set(keys)) == (10 if topic == "adaptive" else 30)
    for k, key in enumerate(keys):
        for neighbour in keys[k + 1 : k + 4]:
            assert key[-1] != neighbour[-1] and key[:-1] != neighbour[:-1]


def test_a_seed_keeps_its_questions_so_that_a_lost_key_can_be_made_again():
    questions = [posed.question for topic in TOPICS for posed in choose(topic, 5, seed=2027)]
    assert hashlib.sha256("".join(questions).encode()).hexdigest()[:16] == "40f82ef326bfcf9e"
