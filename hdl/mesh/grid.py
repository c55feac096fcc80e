"""The mesh: PEs, the wires between neighbours, and a sequencer with its relays for each tile."""

from amaranth import Cat, Const, Module, Signal, Value
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ..parts import Parts
from .config import Config
from .ends import NOTICE
from .geometry import position
from .microcode.assembler.program import Program
from .pe import ProcessingElement
from .relay import Relay
from .sequencer import Sequencer, status_layout
from .wires import FACE, NOTHING, wires

_RELAY_SIDE = 4  # of the block of PEs that hears one relay


def face_layout(config: Config) -> data.ArrayLayout:
    return data.ArrayLayout(config.word_bits, config.lanes)


def pe_name(config: Config, coordinates: int) -> str:
    return "pe_" + "_".join(map(str, position(config, coordinates)))


class Mesh(wiring.Component):
    """Words enter at the high face of the last axis, and leave at the low one.

    They cross in the first word of the `down` link.

    `phase` is that of the instruction that the PEs run in this cycle, and `notice` speaks of the
    one two cycles later. `restart` and `resume` fan out to every sequencer, so they must come early
    in the cycle.
    """

    restart: Signal
    resume: Signal
    face_in: data.View
    face_out: data.View
    notice: data.View
    phase: Signal

    def __init__(self, program: Program, parts: Parts) -> None:
        self._program = program
        self._parts = parts
        super().__init__(
            {
                "restart": In(1),
                "resume": In(1),
                "face_in": In(face_layout(program.config)),
                "face_out": Out(face_layout(program.config)),
                "notice": Out(NOTICE),
                "phase": Out(program.widths.phase),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        program, config = self._program, self._program.config
        names = [pe_name(config, pe) for pe in range(config.pes)]
        heard = wires(config, program.ring_side)
        outputs = {
            port: [
                Signal(1 if port == "token" else config.word_bits, name=f"{n}_{port}")
                for n in names
            ]
            for port in heard
        }
        issued: dict[tuple[int, ...], Value] = {}
        controls: dict[tuple[int, ...], Value] = {}

        def wire(port: str, pe: int, source: int) -> Value:
            if source == FACE:
                return self.face_in[pe % config.lanes]
            return Const(0, config.word_bits) if source == NOTHING else outputs[port][source]

        for pe, name in enumerate(names):
            tile = tuple(along // config.tile for along in position(config, pe))
            group = tuple(along // min(config.tile, _RELAY_SIDE) for along in position(config, pe))
            if tile not in issued:
                issued[tile] = self._place_sequencer(m, tile, outputs["token"][pe])
            if group not in controls:
                controls[group] = self._place_relay(m, group, issued[tile])
            self._parts.place(
                m,
                name,
                "pe",
                self._make_pe,
                control=controls[group],
                coordinates=Const(pe, config.index_bits),
                **{
                    f"{port}_in": Cat(wire(port, pe, part[pe]) for part in parts)
                    for port, parts in heard.items()
                },
                **{port: signals[pe] for port, signals in outputs.items()},
            )
        m.d.comb += self.face_out.eq(Cat(outputs["down"][: config.lanes]))
        return m

    def _make_pe(self) -> ProcessingElement:
        program = self._program
        return ProcessingElement(program.config, program.widths, program.registers)

    def _place_sequencer(self, m: Module, tile: tuple[int, ...], token: Value) -> Value:
        name = "sequencer_" + "_".join(map(str, tile))
        control = Signal(self._program.widths.control.size, name=f"{name}_control")
        status = Signal(status_layout(self._program.widths), name=f"{name}_status")
        self._parts.place(
            m,
            name,
            "sequencer",
            lambda: Sequencer(self._program),
            restart=self.restart,
            resume=self.resume,
            token=token,
            control=control,
            status=status,
        )
        if not any(tile):
            # Delayed as a relay and a PE delay the instruction.
            relayed = Signal.like(status)
            waiting = Signal()  # which simulators look at
            m.d.sync += [relayed.eq(status), self.phase.eq(relayed.phase)]
            m.d.sync += waiting.eq(relayed.waiting)
            with m.If(self.restart):
                m.d.sync += [relayed.eq(0), self.phase.eq(0), waiting.eq(0)]
            m.d.comb += [self.notice.port.eq(status.port), self.notice.waiting.eq(status.waiting)]
        return control

    def _place_relay(self, m: Module, group: tuple[int, ...], heard: Value) -> Value:
        name = "relay_" + "_".join(map(str, group))
        control = Signal(len(heard), name=f"{name}_control")
        self._parts.place(m, name, "relay", lambda: Relay(len(heard)), heard=heard, control=control)
        return control
