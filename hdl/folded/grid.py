"""The folded mesh: physical PEs, the wires between neighbours, the sequencer and its relays."""

from typing import Any

from amaranth import Cat, Const, Module, Signal, Value
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ..delays import registered
from ..mesh.ends import NOTICE
from ..mesh.microcode.assembler.program import Program
from ..mesh.relay import Relay
from ..parts import Parts
from .control import RELAY_LEVELS
from .pace import LINKS
from .patches import Patch, Patches, control_of
from .pe import FoldedPe
from .sequencer import FoldedSequencer

# The columns and rows of physical PEs that hear one relay, from the sequencer outwards.
_RELAY_BLOCKS = ((4, 8), (2, 4))
assert len(_RELAY_BLOCKS) == RELAY_LEVELS


def face_layout(program: Program) -> data.ArrayLayout:
    """A word for each column of physical PEs."""
    return data.ArrayLayout(program.config.word_bits, Patches(program.config).columns)


class FoldedMesh(wiring.Component):
    """Words enter at the highest row and leave at the lowest, a lane of each column in a cycle.

    takes, gives: for each column, that a word crosses in the next cycle. The lowest lane is first.
    The other ports are the sequencer's.
    """

    restart: Signal
    resume: Signal
    face_in: data.View
    face_out: data.View
    takes: Signal
    gives: Signal
    notice: data.View
    phase: Signal

    def __init__(self, program: Program, parts: Parts) -> None:
        self._program, self._parts, self._patches = program, parts, Patches(program.config)
        self._controls: dict[str, Any] = {}
        super().__init__(
            {
                "restart": In(1),
                "resume": In(1),
                "face_in": In(face_layout(program)),
                "face_out": Out(face_layout(program)),
                "takes": Out(self._patches.columns),
                "gives": Out(self._patches.columns),
                "notice": Out(NOTICE),
                "phase": Out(program.widths.phase),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        program, config, patches = self._program, self._program.config, self._patches
        widths = {"token": 1, **dict.fromkeys(LINKS, config.word_bits)}
        outputs = {
            patch: {
                port: Signal(bits, name=f"{patch.name}_{port}") for port, bits in widths.items()
            }
            for patch in patches.all()
        }
        issued = Signal(control_of(program))
        is_amid = Signal()
        middle = Patch(patches.columns // 2, patches.rows // 2)
        self._parts.place(
            m, "sequencer", "sequencer", lambda: FoldedSequencer(program),
            restart=self.restart, resume=self.resume,
            token=registered(m, "token", outputs[middle]["token"]),
            control=issued, notice=self.notice, phase=self.phase, is_amid=is_amid,
        )  # fmt: skip

        def heard(patch: Patch, link: str, axis: int) -> Value:
            if source := patches.beside(patch, axis, -1 if link == "up" else 1):
                return outputs[source][link]
            is_face = link == "down" and axis == 1
            return self.face_in[patch.column] if is_face else Const(0, config.word_bits)

        for patch, before in patches.ring(program.ring_side).items():
            control = self._control_for(m, patch, issued)
            words = {
                f"{link}_in": Cat(
                    heard(patch, link, 0), heard(patch, link, 1), outputs[before][link]
                )
                for link in LINKS
            }
            self._parts.place(
                m, patch.name, "pe", lambda: FoldedPe(program),
                control=control, coordinates=Const(patches.corner(patch), config.index_bits),
                token_in=outputs[before]["token"], **words, **outputs[patch],
            )  # fmt: skip
            if patch.row == patches.rows - 1:
                m.d.comb += self.takes[patch.column].eq(control.takes)
            if patch.row == 0:
                m.d.comb += self.gives[patch.column].eq(control.gives)
                m.d.comb += self.face_out[patch.column].eq(outputs[patch]["down"])
        return m

    def _control_for(self, m: Module, patch: Patch, heard: Any) -> Any:
        """From the patch's relay, which is placed if this is the first to hear it."""
        bits = heard.shape().size
        for level, (columns, rows) in enumerate(_RELAY_BLOCKS):
            name = f"relay_{level}_{patch.column // columns}_{patch.row // rows}"
            if name not in self._controls:
                control = self._controls[name] = Signal(heard.shape(), name=f"{name}_control")
                self._parts.place(
                    m, name, "relay", lambda: Relay(bits), heard=heard, control=control
                )
            heard = self._controls[name]
        return heard
