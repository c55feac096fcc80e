"""The control word: what a physical PE is told in one cycle.

A slot takes five cycles to pass through the PE, so a word speaks of five slots at once. The
sequencer delays each field until the slot is in the stage that uses it.
"""

from typing import Any, NamedTuple

from amaranth.lib import data, enum

from ..mesh.isa import Compare, Guard, Operand, Result, Write

LAST_STAGE = 4
# Cycles from the one in which the sequencer is at a slot to the one in which `control` has it.
SEQUENCER_LATENCY = 3
RELAY_LEVELS = 2
# The same, until the slot is in the last stage. That is the cycle in which it counts as run.
RUN_LATENCY = SEQUENCER_LATENCY + RELAY_LEVELS + 1 + LAST_STAGE


class Source(enum.Enum, shape=2):
    """Of the word that a link stores. The first three are the values of `axis`."""

    X = 0
    Y = 1
    RING = 2
    REGISTER = 3


class Store(enum.Enum, shape=2):
    NEVER = 0b00
    ALWAYS = 0b01
    AT_TOKEN = 0b10


class TokenSource(enum.Enum, shape=2):
    KEPT = 0
    GUARD = 1
    SLOT_BEFORE = 2
    PATCH_BEFORE = 3


class Member(NamedTuple):
    name: str
    shape: Any  # an enum, a width, or the name of one
    stage: int


# A member that has the name of one of the instruction's has its meaning, too.
MEMBERS = (
    Member("slot", "slot", 0),
    Member("read", "register", 0),
    Member("up_at", "slot", 0),  # where the link holds the word that is wanted
    Member("down_at", "slot", 0),
    Member("operand", Operand, 0),
    Member("slot_upper", 1, 0),  # the share of `upper` that the place within the patch gives
    Member("slot_reverses", 1, 0),  # the same for the sense of a comparison
    Member("sets_upper", 1, 0),
    Member("sets_descending", 1, 0),
    Member("result", Result, 1),
    Member("own", 1, 2),
    Member("up_from", Source, 2),
    Member("down_from", Source, 2),
    Member("up_stores", Store, 2),
    Member("down_stores", Store, 2),
    Member("guard", Guard, 2),
    Member("invert", 1, 2),
    Member("takes", 1, 2),  # for the faces: a word crosses
    Member("gives", 1, 2),
    Member("up_to", "slot", 3),  # where the link stores it
    Member("down_to", "slot", 3),
    Member("compare", Compare, 3),
    Member("write", Write, 3),
    Member("token", TokenSource, 3),
    Member("shows_token", 1, 3),  # this slot is the patch's last on the ring
    Member("immediate", "word", 3),
    Member("target", "register", 4),
)


def control_layout(slot: int, register: int, word: int) -> data.StructLayout:
    """From the bits of each."""
    widths = {"slot": slot, "register": register, "word": word}
    return data.StructLayout(
        {name: widths[shape] if isinstance(shape, str) else shape for name, shape, _ in MEMBERS}
    )
