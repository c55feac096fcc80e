"""The top level: a mesh between two streams."""

from amaranth import Cat, Const, Module, Signal

from ..arguments import A_PROGRAM, wrong_kind
from ..beats import split_records
from ..parts import Parts
from ..ports import Error, PacketCore
from .faces import InputFace, OutputFace
from .grid import Mesh, face_layout
from .isa import Port
from .microcode.assembler.program import Program
from .sequencer import status_layout


class Core(PacketCore):
    """A mesh that runs `program` on each packet, and answers it beat for beat.

    The next packet is taken after the last beat of the answer.
    """

    def __init__(self, program: Program, parts: Parts | None = None) -> None:
        if not isinstance(program, Program):
            self._MustUse__silence = True  # or Amaranth would add that this core is never used
            raise wrong_kind("a Core's program", A_PROGRAM, program)
        self.program = program
        self._parts = parts or Parts()
        super().__init__(program.inputs, program.outputs, len(program.phase_names))

    def __repr__(self) -> str:
        return f"<Core: {self.program.method}, {self.program.title}>"

    def elaborate(self, platform: object) -> Module:
        m = Module()
        program, config = self.program, self.program.config
        restart = Signal(init=1)
        resume = Signal()
        push = Signal()
        pop = Signal()
        ended = Signal()  # the packet's last beat is in
        next_port = Signal(Port)
        will_give = Signal()
        give = Signal()
        status = Signal(status_layout(program.widths))
        face_in = Signal(face_layout(config))
        face_out = Signal(face_layout(config))
        result = Signal(program.outputs.bits)
        beat = self.input.payload

        place = self._parts.place
        place(
            m, "input_face", "input_face", lambda: InputFace(config, program.inputs),
            beat=beat.data, pad=ended, push=push, take=next_port == Port.TAKE,
            words=face_in,
        )  # fmt: skip
        place(
            m, "mesh", "mesh", lambda: Mesh(program, self._parts),
            restart=restart, resume=resume, face_in=face_in, face_out=face_out,
            status=status, next_port=next_port,
        )  # fmt: skip
        place(
            m, "output_face", "output_face", lambda: OutputFace(config, program.outputs),
            words=face_out, will_give=will_give, pop=pop, beat=result,
        )  # fmt: skip

        slot = Signal(range(config.max_beats))  # the number of the beat that is crossing a stream
        last_slot = Signal.like(slot)  # that of the packet's last beat
        within_face = slot[: -config.side_bits]
        face_ends = within_face.all() if len(within_face) else Const(1)
        records = split_records(program.inputs, beat.data.as_value())
        spare_bits = (record & program.inputs.spare_mask for record in records)
        out_of_range = Cat(*spare_bits, *self.objections).any()
        word = Signal(range(max(len(program.inputs.words), len(program.outputs.words)) + 1))
        m.d.comb += self.phase.eq(status.phase)
        m.d.sync += [restart.eq(0), resume.eq(0), give.eq(will_give)]

        with m.FSM():
            with m.State("RESTART"):
                m.d.sync += [slot.eq(0), word.eq(0), ended.eq(0)]
                m.next = "FILL"

            with m.State("FILL"):
                m.d.comb += [self.input.ready.eq(~ended), push.eq(self.input.valid | ended)]
                with m.If(push):
                    m.d.sync += slot.eq(slot + 1)
                    with m.If(face_ends):
                        m.next = "OFFER"
                with m.If(self.input.valid & ~ended):
                    m.d.sync += [ended.eq(beat.last), last_slot.eq(slot), self.error.eq(Error.NONE)]
                    with m.If(out_of_range):
                        m.d.sync += self.error.eq(Error.OUT_OF_RANGE)
                        m.next = "DRAIN"
                    with m.Elif(slot.all() & ~beat.last):
                        m.d.sync += self.error.eq(Error.TOO_MANY)
                        m.next = "DRAIN"

            with m.State("OFFER"):
                with m.If(status.waiting):
                    m.d.sync += resume.eq(1)
                    m.next = "FEED"

            with m.State("FEED"):
                with m.If(status.port == Port.TAKE):
                    m.d.sync += word.eq(word + 1)
                    with m.If(word == len(program.inputs.words) - 1):
                        m.d.sync += word.eq(0)
                        m.next = "FILL"
                        with m.If(slot == 0):
                            m.next = "COLLECT"

            with m.State("COLLECT"):
                # Only here, so that whatever the microcode does, a beat on offer stays as it is.
                m.d.comb += will_give.eq(next_port == Port.GIVE)
                with m.If(give):
                    m.d.sync += word.eq(word + 1)
                    with m.If(word == len(program.outputs.words) - 1):
                        m.d.sync += word.eq(0)
                        m.d.comb += will_give.eq(0)
                        m.next = "EMIT"

            with m.State("EMIT"):
                m.d.comb += [
                    self.output.valid.eq(1),
                    self.output.payload.data.eq(result),
                    self.output.payload.last.eq(slot == last_slot),
                    pop.eq(self.output.ready),
                ]
                with m.If(self.output.ready):
                    m.d.sync += slot.eq(slot + 1)
                    with m.If(slot == last_slot):
                        m.d.sync += restart.eq(1)
                        m.next = "RESTART"
                    with m.Elif(face_ends):
                        m.next = "RELEASE"

            with m.State("RELEASE"):
                with m.If(status.waiting):
                    m.d.sync += resume.eq(1)
                    m.next = "COLLECT"

            with m.State("DRAIN"):
                m.d.comb += self.input.ready.eq(~ended)
                with m.If(ended):
                    m.next = "REFUSE"
                with m.Elif(self.input.valid):
                    m.d.sync += ended.eq(beat.last)

            with m.State("REFUSE"):
                m.d.comb += [
                    self.output.valid.eq(1),
                    self.output.payload.last.eq(1),
                    self.output.payload.error.eq(self.error),
                ]
                with m.If(self.output.ready):
                    m.d.sync += restart.eq(1)
                    m.next = "RESTART"
        return m
