import numpy as np
import pytest

from meshforest.hdl.mesh.config import Config
from meshforest.hdl.mesh.geometry import indices, position, ring_order, ring_predecessors, z_order
from support.routines import z_places


@pytest.mark.parametrize(("side", "dims"), [(2, 2), (8, 2), (4, 3), (4, 4)])
def test_z_order_is_the_golden_curve(side, dims):
    config = Config(side=side, dims=dims)
    assert (indices(config, z_order(config))[z_places(config)] == np.arange(config.pes)).all()


@pytest.mark.parametrize("dims", [2, 3, 4])
@pytest.mark.parametrize("ring_side", [2, 4, 8])
def test_rings_step_between_neighbours_within_their_block(ring_side, dims):
    config = Config(side=8, dims=dims)
    behind = ring_predecessors(config, ring_side)
    places = np.array([position(config, pe) for pe in range(config.pes)])
    index = indices(config, ring_order(config, ring_side))
    assert (abs(places - places[behind]).sum(axis=1) == 1).all()
    assert (places // ring_side == places[behind] // ring_side).all()
    assert ((index - index[behind]) % ring_side**dims == 1).all()
