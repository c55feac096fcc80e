"""The instructions that deserve a function of their own. The choice affects only speed."""

from collections import Counter
from functools import cache

from ...hdl.mesh.isa import PE_MEMBERS, Flow
from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.mesh.microcode.assembler.schedule import Routine
from .gates import Pattern

_MOST = 64


def common_patterns(program: Program) -> list[Pattern]:
    """Those that take the most cycles, with their registers left open.

    So is an immediate other than 0, unless the instruction repeats.
    """
    layout = program.widths.control

    def bits(shape: str) -> int:
        members = (layout[member.name] for member in PE_MEMBERS if member.shape == shape)
        return sum((1 << member.width) - 1 << member.offset for member in members)

    fixed, immediate = (1 << layout.size) - 1 - bits("register"), bits("word")

    def pattern(word: int, is_repeated: bool = False) -> Pattern:
        mask = fixed - immediate if word & immediate and not is_repeated else fixed
        return Pattern(mask, word & mask)

    @cache
    def cycles(routine: Routine) -> Counter[Pattern]:
        counts: Counter[Pattern] = Counter()
        for address, step in enumerate(routine.steps, program.addresses[routine]):
            once = Counter([pattern(program.words[address], step.flow == Flow.REPEAT)])
            once.update(cycles(step.callee) if step.callee else {})
            counts.update({key: count * step.count for key, count in once.items()})
        return counts

    waiting = Counter({pattern(0): 2 * program.config.max_beats})
    return [key for key, _ in (cycles(program.main) + waiting).most_common(_MOST)]
