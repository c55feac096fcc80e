"""The cycles in which an unstalled core takes in a full mesh, and gives it out."""

from .isa import RESUME_LATENCY
from .microcode.assembler.program import Program

_CYCLES_A_WORD = 2  # to cross the boundary, all lanes at once
_CYCLES_TO_WAIT = 2  # from a face's last word until the load loop waits for the next face


def load_cycles(program: Program) -> int:
    """From the first beat in until the last word is stored."""
    config = program.config
    crossing = RESUME_LATENCY + _CYCLES_A_WORD * len(program.inputs.words)
    gathering = config.face_beats + (config.side - 1) * max(config.face_beats, _CYCLES_TO_WAIT)
    return gathering + config.side * crossing + 1


def unload_cycles(program: Program) -> int:
    """From the end of the computation to the last beat out."""
    config = program.config
    crossing = _CYCLES_A_WORD * len(program.outputs.words)
    return config.max_beats + config.side * crossing + (config.side - 1) * (RESUME_LATENCY + 1)
