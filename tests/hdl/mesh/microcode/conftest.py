import pytest

from support.routines import Blocks

BLOCKS = [(2, 2, 2), (8, 2, 1), (8, 2, 3), (8, 2, 4), (16, 2, 8), (4, 3, 4), (4, 3, 6), (2, 5, 5)]


@pytest.fixture(params=BLOCKS, ids=lambda block: "side {} dims {} bits {}".format(*block))
def blocks(request):
    return Blocks(*request.param)
