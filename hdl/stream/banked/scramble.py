"""The shuffle of vertex numbers that keeps paths short, whatever order a graph comes in.

Each round toggles every other bit by a function of three of the bits between. So a round takes one
LUT a bit and undoes itself, and the same rounds backwards undo the shuffle.

The lowest numbers stay as they are, since a toggle needs a bit above them to be set. A small graph
then has vertices among the wired cells too, where a shuffle of all numbers would give it none.
"""

from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

from amaranth import Cat, Value

from ..config import StreamConfig
from ..wired.array import Renaming

STAGES, _ROUNDS_A_STAGE = 6, 2


class Toggle(NamedTuple):
    """Places in a number: `bit` ^= `plain` ^ `gated` & `gate`."""

    bit: int
    plain: int
    gated: int
    gate: int


Round = list[Toggle]


@cache
def rounds(config: StreamConfig) -> list[Round]:
    bits, kept_bits = config.vertex_bits, max(0, config.sizes.wired.bit_length() - 3)

    def toggles(turn: int) -> Round:
        others = range(1 - turn % 2, bits, 2)
        upper = [place for place in others if place >= kept_bits]
        return [
            Toggle(
                bit,
                upper[(n + turn) % len(upper)],
                upper[(n + turn + 1 + turn // 2 % 3) % len(upper)],
                others[(3 * turn - n) % len(others)],
            )
            for n, bit in enumerate(range(turn % 2, bits, 2))
            if upper
        ]

    return [toggles(turn) for turn in range(STAGES * _ROUNDS_A_STAGE)]


def after_stage(number: Value, all_rounds: Sequence[Round], stage: int) -> Value:
    bits = [number[place] for place in range(len(number))]
    for toggles in all_rounds[stage * _ROUNDS_A_STAGE :][:_ROUNDS_A_STAGE]:
        for bit, plain, gated, gate in toggles:
            bits[bit] = bits[bit] ^ bits[plain] ^ bits[gated] & bits[gate]
    return Cat(bits)


def undoing(config: StreamConfig) -> list[Renaming]:
    """The stages that lead back to the user's numbers."""
    backwards = rounds(config)[::-1]
    return [partial(after_stage, all_rounds=backwards, stage=stage) for stage in range(STAGES)]
