"""The order of the instructions: loop counter and call stack, ahead of a slow ROM.

A block RAM takes two cycles to give a word, yet a jump, call or return must cost none. So what
decides the next address, an instruction's *cue*, is stored with the instruction before it. By the
time that it is needed, it has arrived. The cues at which a call's return goes on wait on the stack.
"""

from itertools import pairwise
from typing import Any

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data

from ..delays import registered
from ..parts import CUT
from .isa import Flow
from .microcode.assembler.program import Program
from .rom import read_rom

_MAX_WORDS_IN_LOGIC = 512
# As Yosys, Vivado, Quartus and Synplify each spell it.
_IN_LOGIC = {"rom_block": "logic", "rom_style": "distributed"}
_IN_LOGIC |= {"romstyle": "logic", "syn_romstyle": "logic"}


def cue_layout(program: Program) -> data.StructLayout:
    """next:    the address that follows, unless the stack gives it.
    stays:   that is the instruction's own, for a REPEAT or a WAIT.
    count:   the runs that still call or stay, this one included; `is_last` says that it is 1.
    tests:   a LEAVE follows. If it leaves, its cue is that of a return.
    """
    flags = ("stays", "waits", "calls", "returns", "tests", "is_last")
    sizes = {"next": program.widths.address, "count": program.widths.count}
    return data.StructLayout({**sizes, **dict.fromkeys(flags, 1)})


class FlowControl:
    """Gives an instruction's address in every cycle. It is part of the sequencer's own module."""

    def __init__(self, program: Program) -> None:
        self._program, self._cue = program, cue_layout(program)

    def place(self, m: Module, restart: Value, resume: Value, token: Value) -> Signal:
        """The address is 0 two cycles after `restart`, and moves on two cycles after `resume`."""
        here = Signal(self._program.widths.address)
        following = Signal.like(here)
        m.d.sync += here.eq(following)
        ahead, behind = self._read_cues(m, following, here)

        went_ahead = Signal()  # from the last instruction to this one, so its cue is the ROM's
        recalled: Any = Signal(self._cue)  # its cue otherwise; after a call, that of the next turn
        cue: Any = Signal(self._cue)
        m.d.comb += cue.eq(Mux(went_ahead, ahead, recalled))

        # A LEAVE is settled a cycle early, in the last run of the REPEAT before it.
        will_leave = Signal()
        if self._program.main.may_leave:
            sensed = registered(m, "sensed", token)
            m.d.comb += will_leave.eq(~went_ahead & recalled.tests & ~recalled.stays & sensed)
        caller_address, caller_cue = self._place_stack(m, here, cue, recalled, behind, will_leave)

        # The ROM's own word comes last, so only one LUT lies between it and the next address.
        otherwise = Signal.like(here, attrs=CUT)
        m.d.comb += [
            otherwise.eq(Mux(went_ahead | recalled.returns, caller_address, recalled.next)),
            following.eq(Mux(went_ahead & ~ahead.returns, ahead.next, otherwise)),
        ]

        again: Any = Signal(self._cue)  # this instruction's cue, a run later
        m.d.comb += [again.eq(cue), again.count.eq(cue.count - 1), again.is_last.eq(cue.count == 2)]
        with m.If(cue.stays & Mux(cue.waits, resume, cue.is_last)):
            m.d.comb += [again.stays.eq(0), again.next.eq(here + 1)]
        m.d.sync += [
            recalled.eq(Mux(cue.returns, caller_cue, again)),
            went_ahead.eq(~cue.stays & ~cue.returns),
        ]
        with m.If(will_leave):
            m.d.sync += [went_ahead.eq(0), recalled.returns.eq(1), recalled.tests.eq(0)]

        # A restart leads to address 0 by a cue of zeros, and then supplies that address's own.
        restarted = Signal()
        m.d.sync += restarted.eq(restart)
        with m.If(restart | restarted):
            m.d.sync += [went_ahead.eq(0), recalled.eq(Mux(restart, 0, self._cue_at(0)))]
        return here

    def _place_stack(
        self, m: Module, here: Signal, cue: Any, recalled: Any, behind: Any, will_leave: Value
    ) -> tuple[Value, Value]:
        """The address and the cue at which this instruction would go on, if it returned.

        The stack runs a cycle late, so that none of its enables waits for the ROM.
        """
        called = Signal()
        returned = Signal()
        leaves = Signal()
        rests = Signal()  # none of those three
        was_last = Signal()
        address = Signal.like(here, name="caller_address")
        leave_address = Signal.like(here)
        m.d.sync += [
            called.eq(cue.calls),
            returned.eq(cue.returns),
            leaves.eq(will_leave),
            rests.eq(~cue.calls & ~cue.returns & ~will_leave),
            was_last.eq(cue.is_last),
            leave_address.eq(here + 1),
        ]

        place = data.StructLayout({"address": len(here), "cue": self._cue})
        frame = data.StructLayout({"on_return": place, "on_leave": place})
        depth = max(2, self._program.main.stack_depth)
        stack: list[Any] = [Signal(frame, name=f"caller{n}") for n in range(depth)]
        pushed: Any = Signal(frame)
        m.d.comb += [
            pushed.on_return.eq(Cat(address, Mux(was_last, behind, recalled))),
            pushed.on_leave.eq(Cat(leave_address, behind)),
        ]
        with m.If(called):
            m.d.sync += [lower.eq(upper) for upper, lower in pairwise([pushed, *stack])]
        with m.Elif(returned):
            m.d.sync += [upper.eq(lower) for upper, lower in pairwise(stack)]

        moving = Signal(self._cue.size, attrs=CUT)
        resting = Signal(self._cue.size, attrs=CUT)
        # A stack of two has nothing beneath its second, so any word will do there.
        top, second, third = (each.on_return for each in [*stack, stack[-1]][:3])
        m.d.comb += [
            moving.eq(Mux(called, pushed.on_return.cue, 0) | Mux(returned, second.cue, 0)),
            resting.eq(Mux(rests, top.cue, 0) | Mux(leaves, stack[0].on_leave.cue, 0)),
        ]

        # The address goes on to the ROM in the same cycle, so it is chosen a cycle ahead.
        beneath = Mux(called, top.address, Mux(returned, third.address, second.address))
        with m.If(cue.calls):
            m.d.sync += address.eq(Mux(cue.is_last, here + 1, here))
        with m.Elif(cue.returns):
            m.d.sync += address.eq(beneath)
        with m.Elif(will_leave):
            m.d.sync += address.eq(stack[0].on_leave.address)
        return address, moving | resting

    def _read_cues(self, m: Module, following: Signal, here: Signal) -> tuple[Any, Any]:
        """Of the instruction before the present one: the cue that it leads to, unless it returns,
        and if it calls, the cue behind the call.
        """
        program, bits, words = self._program, self._cue.size, []
        for at, (_, step) in enumerate(program.lines):
            if step.callee:
                behind = self._cue_at(at + 1) if step.flow == Flow.CALL else 0
                words.append(self._cue_at(program.addresses[step.callee]) | behind << bits)
            else:
                words.append(0 if step.flow == Flow.RETURN else self._cue_at(at + 1))
        if len(words) <= _MAX_WORDS_IN_LOGIC:  # which must lie between the two registers
            word = read_rom(m, "flow", here, words, 2 * bits, _IN_LOGIC)
        else:
            word = registered(m, "cues", read_rom(m, "flow", following, words, 2 * bits, {}))
        return self._cue(word[:bits]), word[bits:]

    def _cue_at(self, address: int) -> int:
        program = self._program
        if address == len(program.lines):
            return 0
        step, fields = program.lines[address].step, {}
        stays = step.flow in (Flow.REPEAT, Flow.WAIT)
        if step.callee:
            fields["next"] = program.addresses[step.callee]
        elif step.flow != Flow.RETURN:
            fields["next"] = (address + (not stays)) % len(program.lines)
        if step.flow in (Flow.REPEAT, Flow.CALL):
            count = step.count - stays  # the last run of a REPEAT moves on
            fields |= {"count": count, "is_last": count == 1}
        assert step.flow != Flow.LEAVE or program.lines[address - 1].step.flow == Flow.REPEAT
        if step.flow == Flow.REPEAT:
            fields["tests"] = any(
                s.flow == Flow.LEAVE for _, s in program.lines[address + 1 : address + 2]
            )
        flows = {"waits": Flow.WAIT, "calls": Flow.CALL, "returns": Flow.RETURN}
        fields |= {"stays": stays, **{name: step.flow == flow for name, flow in flows.items()}}
        return sum(value << self._cue[name].offset for name, value in fields.items())
