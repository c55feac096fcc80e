"""The folded mesh's sequencer: it turns each instruction into a control word for every cycle."""

from typing import Any, NamedTuple

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ..delays import delayed, registered
from ..mesh.ends import NOTICE
from ..mesh.geometry import INVERTED
from ..mesh.isa import Flag, Operand, Port, has
from ..mesh.microcode.assembler.program import Program
from .control import MEMBERS, RUN_LATENCY, SEQUENCER_LATENCY, Source, Store, TokenSource
from .pace import LINKS
from .passes import PassCounter
from .patches import Patches, control_of


class _Late(NamedTuple):
    """A value that is ready so many cycles after the pass counter was at its slot."""

    value: Value
    cycles: int = 0


class FoldedSequencer(wiring.Component):
    """Runs the microcode, early exits included, at the pace of pace.py.

    restart: go to address 0.
    resume:  end a WAIT.
    token:   the flag of any PE, for LEAVE.
    notice:  two cycles before the PEs run what it speaks of. A port counts in its last cycle.
    phase:   one cycle before.
    is_amid: no run of an instruction ends in the PEs in this cycle. Only simulators look at it.
    """

    restart: Signal
    resume: Signal
    token: Signal
    control: data.View
    notice: data.View
    phase: Signal
    is_amid: Signal

    def __init__(self, program: Program) -> None:
        self._program, self._patches = program, Patches(program.config)
        super().__init__(
            {
                **{name: In(1) for name in ("restart", "resume", "token")},
                "control": Out(control_of(program)),
                "notice": Out(NOTICE),
                "phase": Out(program.widths.phase),
                "is_amid": Out(1),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        at = PassCounter(m, self._program, self.restart, self.resume, self.token)
        now = at.instruction
        same = ("read", "target", "operand", "result", "guard", "invert", "immediate")
        fields = {name: _Late(Value.cast(now[name])) for name in same}
        for name in ("own", "compare", "write"):
            fields[name] = _Late(Mux(at.in_work, now[name], 0))
        fields |= {
            "slot": _Late(at.count),
            "takes": _Late(at.in_shift & (now.port == Port.TAKE)),
            "gives": _Late(at.in_shift & (now.port == Port.GIVE)),
        }
        fields |= self._move_token(at) | self._find_sides(m, at)
        for link in LINKS:
            fields |= self._move_link(m, link, at)
        for name, _, stage in MEMBERS:
            value, cycles = fields[name]
            due = delayed(m, name, value, SEQUENCER_LATENCY + stage - cycles)
            m.d.comb += Value.cast(self.control[name]).eq(due)

        phase = Signal.like(self.phase, name="last_phase")
        with m.If(now.phase != 0):
            m.d.sync += phase.eq(now.phase)
        notice = Cat(Mux(at.ends_run, now.port, 0), now.waits)
        m.d.comb += [
            self.notice.eq(delayed(m, "notice", notice, RUN_LATENCY - 2)),
            self.phase.eq(delayed(m, "phase", phase, RUN_LATENCY - 2)),
            self.is_amid.eq(delayed(m, "is_amid", ~at.ends_run, RUN_LATENCY)),
        ]
        return m

    def _move_link(self, m: Module, link: str, at: PassCounter) -> dict[str, _Late]:
        """A link holds the word of slot s at the address s + `base`, and a shift changes `base`.

        So only the words on one edge of the patch move. Each goes to the neighbour, where it takes
        the place of one that has left.
        """
        now, bits, width = at.instruction, self._patches.slot_bits, self._patches.width
        x_bits = width.bit_length() - 1
        is_up = link == "up"
        sign = 1 if is_up else -1
        # The slots on the edge that the link moves towards. Along x, slots run against the axis.
        column = Cat(Const(0 if is_up else -1, x_bits), at.count)
        row = Cat(at.count[:x_bits], Const(-1 if is_up else 0, bits - x_bits))
        wanted = Mux(at.in_work, at.count, Mux(at.in_ring, -1, Mux(now.along_y, row, column)))
        moves = now[f"{link}_shifts"]
        turn = Mux(now.has_ring, -1, Mux(now.along_y, -sign * width, sign))
        # From the word that is read to the one that is stored. A word that enters along x has the
        # address of the one that leaves the next row.
        stride = Mux(
            at.in_work, -(moves & now.has_ring), Mux(now.along_y | at.in_ring, 0, sign * width)
        )

        def held(name: str, value: Value) -> Signal:
            m.d.sync += (signal := Signal(bits, name=f"{link}_{name}")).eq(value)
            return signal

        base = Signal(bits, name=f"{link}_base")
        m.d.sync += base.eq(base + held("turn", Mux(at.ends_run & moves, turn, 0)))
        with m.If(self.restart):
            m.d.sync += base.eq(0)
        address = held("address", held("wanted", wanted) + base)
        stored = held("stored", address + held("late_stride", held("stride", stride)))

        crosses = moves & (at.in_ring | at.in_shift)
        source = Mux(at.in_ring, Source.RING, Mux(now.along_y, Source.Y, Source.X))
        stores = Mux(at.in_work, now[f"{link}_stores"], Mux(crosses, Store.ALWAYS, Store.NEVER))
        return {
            f"{link}_at": _Late(address, 2),
            f"{link}_to": _Late(stored, 3),
            f"{link}_from": _Late(Mux(crosses, source, Source.REGISTER)),
            f"{link}_stores": _Late(stores),
        }

    def _move_token(self, at: PassCounter) -> dict[str, _Late]:
        flag = at.instruction.flag
        before = Mux(at.count == 0, TokenSource.PATCH_BEFORE, TokenSource.SLOT_BEFORE)
        source = Mux(flag == Flag.PASS_TOKEN, before, TokenSource.GUARD)
        changes = at.in_work & has(flag.as_value(), Flag.TOKEN)
        return {
            "token": _Late(Mux(changes, source, TokenSource.KEPT)),
            "shows_token": _Late(changes & at.count.all()),
        }

    def _find_sides(self, m: Module, at: PassCounter) -> dict[str, _Late]:
        """The slot's share of the two parities. The constant of a mask counts as the slot's."""
        now: Any = at.instruction
        order, shares, fields = self._patches.order, {}, {}
        masks = INVERTED, *(bit.coordinate for bit in order)
        selected = Cat(now.immediate[mask.bit_length() - 1] for mask in masks)
        place = Cat(1, *(at.count[n] ^ bit.flip for n, bit in enumerate(order)))
        for name, flag in (("upper", Flag.UPPER), ("descending", Flag.DESCENDING)):
            mask = Signal(len(selected), name=f"{name}_mask")
            with m.If(sets := at.ends_run & (now.flag == flag)):
                m.d.sync += mask.eq(selected)
            shares[name] = registered(m, f"{name}_share", (place & mask).xor())
            fields[f"sets_{name}"] = _Late(sets)
        greater = registered(m, "greater", now.greater)
        with_partner = registered(m, "with_partner", has(now.operand.as_value(), Operand.PARTNER))
        reverses = greater ^ (with_partner & (shares["upper"] ^ shares["descending"]))
        return fields | {
            "slot_upper": _Late(shares["upper"], 1),
            "slot_reverses": _Late(reverses, 1),
        }
