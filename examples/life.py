"""Conway's Game of Life on a torus, a cell in each PE: `python life.py [ENGINE]`."""

import sys

import numpy as np
from scipy.ndimage import convolve

from meshforest import Config, ProgramBuilder, simulate

SIDE, GENERATIONS = 8, 10
mesh = ProgramBuilder(Config(side=SIDE), inputs=["alive"])
(alive,) = mesh.inputs
with mesh.repeat(GENERATIONS), mesh.temporary("total", alive) as total:
    with mesh.phase("count"):  # the 3×3 square: first along rows, and then along columns
        for axis in (0, 1):
            with mesh.temporary("before", total) as before, mesh.temporary("after", total) as after:
                mesh.shift(before, axis, 1, wrap=True)
                mesh.shift(after, axis, -1, wrap=True)
                mesh.add(total, before)
                mesh.add(total, after)
    with mesh.phase("decide"), mesh.temporary("stays") as stays:
        mesh.equal(stays, total, 4)  # 4 in the square means no change, and 3 means life
        mesh.minimum(stays, alive)
        mesh.equal(alive, total, 3)
        mesh.maximum(alive, stays)
program = mesh.finish(alive)

board = np.random.default_rng(1).integers(2, size=(SIDE, SIDE))
records = board.reshape(-1, 1)

if __name__ == "__main__":
    run = simulate(program, records, *sys.argv[1:])
    for _ in range(GENERATIONS):
        around = convolve(board, np.ones((3, 3), int), mode="wrap") - board
        board = ((around == 3) | (board == 1) & (around == 2)).astype(int)
    assert np.array_equal(np.reshape(run.records, board.shape), board)
    print(f"matches SciPy: {run.cycles.compute} cycles in {run.engine}")
