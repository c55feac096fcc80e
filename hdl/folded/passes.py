"""The counter that walks through an instruction's passes, which pace.py describes."""

from typing import Any

from amaranth import Module, Mux, Signal, Value

from ..delays import registered
from ..mesh.microcode.assembler.program import Program
from .fetcher import place_fetcher
from .pace import IDLE_CYCLES
from .patches import Patches


class PassCounter:
    """Where the sequencer is in this cycle. It is part of the sequencer's own module.

    instruction:  as the table has it.
    in_ring, in_work, in_shift: the pass; in none of them, the instruction idles.
    count:        the cycles of the pass after this one. In the work pass, that is the slot.
    ends_run:     this is the last cycle of a run of the instruction, which is not a WAIT.
    """

    def __init__(
        self, m: Module, program: Program, restart: Value, resume: Value, token: Value
    ) -> None:
        self._m, self._patches = m, Patches(program.config)
        take = Signal()
        fetched = place_fetcher(m, program, restart, take, token)
        self.instruction: Any = Signal(fetched.shape(), name="instruction")
        self.in_ring = Signal(name="in_ring")
        self.in_work = Signal(name="in_work")
        self.in_shift = Signal(name="in_shift")
        self.count = Signal(self._patches.slot_bits, name="count")
        self.ends_run = Signal(name="ends_run")
        self._ends_pass = Signal(name="ends_pass")

        now, repeats = self.instruction, Signal.like(fetched.more, name="repeats")
        is_last_run = registered(m, "is_last_run", ~now.repeats | (repeats == 0))
        is_last_pass = self.in_shift | self.in_work & now.ends_with_work
        will_end_run = (self.count == 1) & is_last_pass & ~now.waits
        m.d.sync += [self.ends_run.eq(will_end_run), take.eq(will_end_run & is_last_run | resume)]

        with m.If(take):
            m.d.sync += [now.eq(fetched), repeats.eq(fetched.more)]
            with m.If(fetched.has_work):
                self._begin_work(fetched.has_ring)
            with m.Else():
                self._begin(None, IDLE_CYCLES - 1)
        with m.Elif(~self._ends_pass):
            m.d.sync += [self.count.eq(self.count - 1), self._ends_pass.eq(self.count == 1)]
        with m.Elif(self.in_ring | self.ends_run & now.has_work):
            self._begin_work(self.ends_run & now.has_ring)
        with m.Else():
            edge = Mux(now.along_y, self._patches.width - 1, self._patches.height - 1)
            self._begin(self.in_shift, edge)
        with m.If(self.ends_run & ~take):
            m.d.sync += repeats.eq(repeats - 1)

        # It runs an instruction of zeros while the first one is fetched.
        with m.If(restart):
            m.d.sync += [now.eq(0), take.eq(0), self.ends_run.eq(0)]
            self._begin(None, IDLE_CYCLES - 1)

    def _begin_work(self, has_ring: Value) -> None:
        with self._m.If(has_ring):
            self._begin(self.in_ring, 0)
        with self._m.Else():
            self._begin(self.in_work, -1)

    def _begin(self, wanted: Signal | None, count: Value | int) -> None:
        passes = self.in_ring, self.in_work, self.in_shift
        self._m.d.sync += [flag.eq(flag is wanted) for flag in passes]
        self._m.d.sync += [self.count.eq(count), self._ends_pass.eq(wanted is self.in_ring)]
