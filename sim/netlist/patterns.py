"""The instructions that deserve a function of their own. The choice affects only speed."""

from collections import Counter
from functools import cache

from ...hdl.mesh.isa import PE_MEMBERS, Flow
from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.mesh.microcode.assembler.schedule import Routine
from ...hdl.mesh.sequencer import control_word
from .gates import Pattern

_MOST = 64
_HOT_SHARE = 0.05


def common_patterns(program: Program) -> list[Pattern]:
    """Those that take the most cycles, with their registers left open.

    So is an immediate other than 0, unless the instruction repeats.
    """
    layout = program.widths.control

    def bits(shape: str) -> int:
        members = (layout[member.name] for member in PE_MEMBERS if member.shape == shape)
        return sum((1 << member.width) - 1 << member.offset for member in members)

    fixed, immediate = (1 << layout.size) - 1 - bits("register"), bits("word")
    commits, forwards = (1 << layout[name].offset for name in ("commits", "forwards"))

    def pattern(address: int, before: int | None) -> Pattern:
        """With no `before`, whether a write is pending is left open."""
        word = control_word(program, address, before)
        mask = fixed - immediate if word & immediate and before != address else fixed
        mask -= (commits | forwards) * (before is None) + forwards * bool(word & commits)
        return Pattern(mask, word & mask)

    @cache
    def cycles(routine: Routine) -> Counter[Pattern]:
        counts: Counter[Pattern] = Counter()
        before = None
        for address, step in enumerate(routine.steps, program.addresses[routine]):
            if step.flow == Flow.REPEAT:
                counts.update({pattern(address, before): 1})
                counts.update({pattern(address, address): step.count - 1})
            else:
                once = Counter([pattern(address, before if step.count == 1 else None)])
                once.update(cycles(step.callee) if step.callee else {})
                counts.update({key: count * step.count for key, count in once.items()})
            before = None if step.callee else address
        return counts

    waiting = Counter({Pattern(fixed, 0): 2 * program.config.max_beats})
    counts = cycles(program.main) + waiting
    hot = _HOT_SHARE * counts.total()
    commonest = [key._replace(is_hot=count > hot) for key, count in counts.most_common(_MOST)]
    return sorted(commonest, key=lambda key: not key.mask & commits)  # the first match counts
