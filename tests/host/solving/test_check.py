import numpy as np
import pytest

from meshforest.host.errors import VerificationError
from meshforest.host.solving.check import check

ENDS = np.array([(0, 1), (1, 2), (0, 2), (3, 4)])
FOREST = [True, True, False, True]


def run_check(in_forest, labels):
    check(ENDS, [1, 1, 1, 5], np.array(in_forest), np.array(labels))


def test_any_vertex_of_a_component_may_be_its_label():
    run_check(FOREST, [2, 2, 2, 4])


@pytest.mark.parametrize(
    ("in_forest", "labels"),
    [
        ([True, False, True, True], [0, 0, 0, 3]),  # as light, but breaks the tie wrongly
        (FOREST, [0, 0, 1, 3]),
        (FOREST, [0, 0, 0, 0]),
        (FOREST, [3, 3, 3, 0]),
        (FOREST, [0, 0, 0, 9]),
    ],
)
def test_a_wrong_answer_is_an_error(in_forest, labels):
    with pytest.raises(VerificationError):
        run_check(in_forest, labels)
