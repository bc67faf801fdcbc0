import pickle
from dataclasses import replace

import numpy as np
import pytest

from ksubgraph import Graph, Instance
from ksubgraph.core.question import Question

PATH = Graph.from_edges(4, [0, 1, 2], [1, 2, 3], [5, -2, 7])


def test_a_question_comes_back_from_its_fields():
    question = Question(np.int64(3), at_most=np.True_)
    assert Question.from_fields({"graph": "abc", **question.fields()}) == question
    assert repr(question.key) == "(3, True, False)"


@pytest.mark.parametrize(
    ("vertices", "at_most", "fault"),
    [
        ([0, 3], False, None),
        ([], True, None),
        ([0], False, "the subset has 1 vertices, not 2"),
        ([0, 1, 2], True, "the subset has 3 vertices, not at most 2"),
        ([1, 1], False, "the subset repeats vertex 1"),
        ([0, 4], False, "the subset holds vertex 4, outside 0..3"),
    ],
)
def test_feasibility(vertices, at_most, fault):
    assert Question(2, at_most=at_most).infeasibility(vertices, 4) == fault


def test_an_instance_is_its_weights_and_its_question():
    instance = Instance(graph=PATH, k=2, minimize=True)
    assert instance.graph is instance.weights is PATH
    assert Instance.of(PATH, Question(2, minimize=True)) == instance
    assert replace(instance, k=3).question == Question(3, minimize=True)
    assert pickle.loads(pickle.dumps(instance)).question == instance.question


def test_a_row_is_that_of_the_matrix():
    assert [PATH.row(v).tolist() for v in range(4)] == PATH.matrix().tolist()
