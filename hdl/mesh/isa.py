"""The instruction set. Assembler, disassembler, emulator, RTL and docs all read it from here.

An instruction's fields act at once, on the state that it began with: a word fetched by one
instruction is compared or written by a later one. All zeros does nothing. In the plain mesh an
instruction takes one cycle; pace.py gives its cycles in general.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

from amaranth import Value
from amaranth.lib import data, enum

# Cycles from the one in which the sequencer is at an instruction to that in which the PEs run it:
# two in the ROM, and then a register in the sequencer, one in a relay and one in each PE.
ISSUE_LATENCY = 5
# Instructions from the one that sets the token to the first LEAVE that sees it.
BRANCH_LATENCY = ISSUE_LATENCY + 3
# Cycles from the one in which the core resumes the mesh to the PEs' next instruction.
RESUME_LATENCY = ISSUE_LATENCY + 3


class Link(enum.Enum, shape=3):
    """HOLD: keep the words.
    SHIFT: take the neighbour's words along `axis`; 0 at the boundary.
    LOAD: word `fill` takes register `read`, and any others HOLD.
    SHIFT_LOAD: word `fill` takes register `read`, and any others SHIFT.
    INJECT: LOAD where the token is, HOLD elsewhere.
    SHIFT_INJECT: on the ring only: LOAD where the token is, SHIFT elsewhere.
    """

    HOLD = 0b000
    SHIFT = 0b001
    LOAD = 0b010
    SHIFT_LOAD = 0b011
    INJECT = 0b100
    SHIFT_INJECT = 0b101


class Operand(enum.Enum, shape=2):
    """DOWN: the `down` link.
    UP: the `up` link.
    PARTNER: `up` where `upper` is set, else `down`; `upper` xor `descending` reverses the sense.
    """

    DOWN = 0b00
    UP = 0b01
    PARTNER = 0b10


class Compare(enum.Enum, shape=2):
    """NONE: leave `equal` and `less` alone.
    FIRST: set them from this word.
    NEXT: set them from this word if all words so far were equal.
    AT_TOKEN: FIRST where the token is.
    """

    NONE = 0
    FIRST = 1
    NEXT = 2
    AT_TOKEN = 3


class Result(enum.Enum, shape=3):
    """ZERO: 0.
    UP: the `up` link.
    DOWN: the `down` link.
    PARTNER: `up` where `upper` is set, else `down`.
    DIFFERENCE: `own` minus the operand.
    """

    ZERO = 0b000
    UP = 0b001
    DOWN = 0b010
    PARTNER = 0b011
    DIFFERENCE = 0b100


class Write(enum.Enum, shape=2):
    """NEVER: write nothing.
    ALWAYS: write.
    IF_LESS: write if this word, or under NEXT the record so far, compares less.
    IF_EQUAL: write if this word equals the operand.
    """

    NEVER = 0
    ALWAYS = 1
    IF_LESS = 2
    IF_EQUAL = 3


class Guard(enum.Enum, shape=3):
    """TRUE: holds in every PE.
    EQUAL: the `equal` flag.
    LESS: the `less` flag.
    UPPER: the `upper` flag.
    TOKEN: the `token` flag.
    """

    TRUE = 0b000
    EQUAL = 0b100
    LESS = 0b101
    UPPER = 0b110
    TOKEN = 0b111


class Flag(enum.Enum, shape=3):
    """NONE: set no flag.
    UPPER: set `upper` to the parity of the coordinate bits that `immediate` selects.
    DESCENDING: set `descending` to that parity.
    TOKEN: set `token` to the guard.
    PASS_TOKEN: take `token` from the PE before this one on the ring.
    """

    NONE = 0b000
    UPPER = 0b001
    DESCENDING = 0b010
    TOKEN = 0b100
    PASS_TOKEN = 0b101


class Flow(enum.Enum, shape=3):
    """NEXT: go on.
    REPEAT: run this instruction `count` times, 2 or more.
    CALL: run this instruction and then the routine at `address`, `count` times.
    JUMP: go to `address`.
    RETURN: go back to the caller.
    LEAVE: after a REPEAT, if the token is set, return and end the caller's loop. PEs must agree.
    WAIT: stay until the core resumes the mesh.
    """

    NEXT = 0
    REPEAT = 1
    CALL = 2
    JUMP = 3
    RETURN = 4
    LEAVE = 5
    WAIT = 6


class Port(enum.Enum, shape=2):
    """NONE: nothing crosses the boundary.
    TAKE: the mesh takes one word from each lane of the input face.
    GIVE: the mesh gives one word to each lane of the output face.
    """

    NONE = 0
    TAKE = 1
    GIVE = 2


def has(field: Value, member: enum.Enum) -> Value:
    """Tests the highest bit that `member` sets, which costs no decoder."""
    return field[member.value.bit_length() - 1]


class Member(NamedTuple):
    """A field of the instruction. Its shape is an enum, a width, or the name of a `Widths` item."""

    name: str
    shape: Any
    meaning: str


PE_MEMBERS = (
    Member("read", "register", "The register that `own`, `up` and `down` may load."),
    Member("own", 1, "Load `own`, the left side of comparisons and subtraction."),
    Member("up", Link, "The link that moves towards higher coordinates."),
    Member("down", Link, "The link that moves towards lower coordinates."),
    Member("axis", "axis", "The axis of a shift; `dims` moves both links forward on the ring."),
    Member("fill", "link", "The word of a link that loads."),
    Member("tap", "link", "The word of a link that `operand` and `result` use."),
    Member("operand", Operand, "The right side of comparisons and subtraction."),
    Member("greater", 1, "Reverse the sense, so that `less` means greater."),
    Member("compare", Compare, "How the comparison updates the flags."),
    Member("result", Result, "The word to write, before it is xored with `immediate`."),
    Member("write", Write, "Whether to write, in PEs where the guard holds."),
    Member("target", "register", "The register to write."),
    Member("guard", Guard, "The condition of a write."),
    Member("invert", 1, "Negate the guard."),
    Member("flag", Flag, "The flag to set."),
    Member("immediate", "word", "Bits to toggle in the result, or a parity mask."),
)
SEQUENCER_MEMBERS = (
    Member("flow", Flow, "Which instruction follows."),
    Member("address", "address", "Where CALL and JUMP go."),
    Member("count", "count", "How often REPEAT and CALL run."),
    Member("port", Port, "What crosses the boundary of the mesh."),
    Member("phase", "phase", "The phase that starts or continues here; 0 keeps the caller's."),
)
MEMBERS = PE_MEMBERS + SEQUENCER_MEMBERS


@dataclass(frozen=True)
class Widths:
    """The widths of the fields that depend on the mesh and its program."""

    register: int
    axis: int
    link: int
    word: int
    address: int
    count: int
    phase: int

    @property
    def instruction(self) -> data.StructLayout:
        return self._layout(MEMBERS)

    @property
    def control(self) -> data.StructLayout:
        """The low part of an instruction, and above it what a PE must know of the one before.

        A write reaches the register file a cycle late, so `target` is that of the one before.

        commits:  the one before may have written.
        forwards: its word, if it wrote one, is what this one reads.
        """
        return self._layout((*PE_MEMBERS, Member("commits", 1, ""), Member("forwards", 1, "")))

    def _layout(self, members: tuple[Member, ...]) -> data.StructLayout:
        return data.StructLayout(
            {
                name: getattr(self, shape) if isinstance(shape, str) else shape
                for name, shape, _ in members
            }
        )
