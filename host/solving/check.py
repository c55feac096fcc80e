"""The comparison of a core's answer with the golden model."""

from collections.abc import Sequence

import numpy as np

from ...golden import forest
from ...golden.coarsening import Mask
from ...golden.sorting import Numbers
from ..errors import VerificationError
from ..graph import Weight


def check(ends: Numbers, weights: Sequence[Weight], in_forest: Mask, labels: Numbers) -> None:
    """The forest must match edge for edge, and a component's edges share one of its vertices."""
    expected, components = forest.solve(ends, weights)
    for edge in np.flatnonzero(in_forest != expected)[:1]:
        verdict = "in" if in_forest[edge] else "out of"
        raise VerificationError(f"the core put edge {edge} {verdict} the forest; the model did not")

    component_of = np.full(max(ends.max(initial=0), labels.max(initial=0)) + 1, -1)
    component_of[ends] = components[:, None]
    label_of = np.empty_like(component_of)
    label_of[components] = labels
    wrong = (component_of[labels] != components) | (label_of[components] != labels)
    for edge in np.flatnonzero(wrong)[:1]:
        raise VerificationError(f"the core gave edge {edge} a label that its component lacks")
