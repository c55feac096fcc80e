"""The cycles in which an unstalled core takes in a full mesh, and gives it out."""

from typing import NamedTuple

from .isa import Link, Write
from .microcode.assembler.program import Program


class _Transfer(NamedTuple):
    """The cycles of the parts of the loops in `routines/transfer.py`."""

    word: int  # to cross the boundary, in all lanes
    store: int  # of a face's last word
    turn: int  # an instruction that only calls or returns


def load_cycles(program: Program) -> int:
    """From the first beat in until the last word is stored."""
    config, (word, store, turn) = program.config, _transfer(program)
    crossing = program.pace.resume_latency + word * len(program.inputs.words)
    gathering = config.face_beats + (config.side - 1) * max(config.face_beats, store + turn)
    return gathering + config.side * crossing + store


def unload_cycles(program: Program) -> int:
    """From the end of the computation to the last beat out."""
    config, (word, store, turn) = program.config, _transfer(program)
    between = max(config.face_beats, store) + program.pace.resume_latency + turn
    crossing = word * len(program.outputs.words)
    return config.side * crossing + (config.side - 1) * between + config.face_beats


def _transfer(program: Program) -> _Transfer:
    shift = {"down": Link.SHIFT, "axis": program.config.dims - 1}
    instructions = {"down": Link.LOAD}, shift, {"write": Write.ALWAYS}, {}
    load, cross, store, turn = (program.pace.duration(each).first for each in instructions)
    return _Transfer(load + cross, store, turn)
