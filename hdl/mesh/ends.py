"""The two ends of a mesh's core: one takes a packet in, and the other gives its answer out.

They lie at opposite sides of a chip, with the sequencer somewhere between. So each has its own
state machine, and whatever passes between the three goes from a register straight to a register.
"""

from amaranth import Cat, Const, Module, Signal, Value
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ..beats import split_records
from ..delays import registered
from ..ports import Error, PacketCore
from .config import Config
from .isa import Port
from .microcode.assembler.program import Program

# What the ends need to know of an instruction. They get it two cycles before its word crosses.
NOTICE = data.StructLayout({"port": Port, "waiting": 1})


class Intake(wiring.Component):
    """Fills the input face, and resumes the mesh each time that it is full.

    begin:     a packet may start, from the next cycle on.
    push, pad: the face is to take the beat on offer, or padding in its place.
    will_take: the mesh takes a word from the face in the next cycle.
    is_in:     the last face is on its way into the mesh, and `last_beat` numbers the packet's last.
    refuses:   a bad packet has been drained.
    """

    valid: Signal
    last: Signal
    is_bad: Signal
    ready: Signal
    begin: Signal
    notice: data.View
    push: Signal
    pad: Signal
    will_take: Signal
    resume: Signal
    is_in: Signal
    last_beat: Signal
    refuses: Signal
    error: Signal

    def __init__(self, config: Config, words: int) -> None:
        self._config, self._words = config, words
        outputs = ("ready", "push", "pad", "will_take", "resume", "is_in", "refuses")
        super().__init__(
            {
                **{name: In(1) for name in ("valid", "last", "is_bad", "begin")},
                "notice": In(NOTICE),
                **{name: Out(1) for name in outputs},
                "last_beat": Out(range(config.max_beats)),
                "error": Out(Error),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        ended = self.pad  # the packet's last beat is in
        beat = _BeatCounter(m, self._config, self.push)
        is_idle = Signal()
        asks = _ask_for_resume(m, self.notice.waiting, self.resume, forgets=is_idle)
        is_full = Signal()
        takes = Signal()
        word = Signal(self._words, init=1)  # a bit for each
        m.d.sync += [self.will_take.eq(self.notice.port == Port.TAKE), takes.eq(self.will_take)]
        m.d.sync += [self.is_in.eq(0), self.refuses.eq(0)]

        with m.FSM():
            with m.State("IDLE"):
                beat.clear()
                m.d.comb += is_idle.eq(1)
                m.d.sync += ended.eq(0)
                with m.If(self.begin):
                    m.next = "FILL"

            with m.State("FILL"):
                m.d.comb += [self.ready.eq(~ended), self.push.eq(self.valid | ended)]
                m.d.sync += is_full.eq(beat.ends_mesh)
                with m.If(self.push & beat.ends_face):
                    m.d.comb += asks.eq(1)
                    m.next = "FEED"
                with m.If(~ended):
                    m.d.sync += self.last_beat.eq(beat.number)
                with m.If(self.valid & ~ended):
                    m.d.sync += [ended.eq(self.last), self.error.eq(Error.NONE)]
                    with m.If(self.is_bad):
                        m.d.sync += self.error.eq(Error.OUT_OF_RANGE)
                        m.next = "DRAIN"
                    with m.Elif(beat.ends_mesh & ~self.last):
                        m.d.sync += self.error.eq(Error.TOO_MANY)
                        m.next = "DRAIN"

            with m.State("FEED"):
                m.d.sync += self.is_in.eq(self.resume & is_full)
                with m.If(takes):
                    m.d.sync += word.eq(word.rotate_left(1))
                with m.If(takes & word[-1] & is_full):
                    m.next = "IDLE"
                with m.Elif(takes & word[-1]):
                    m.next = "FILL"

            with m.State("DRAIN"):
                m.d.comb += self.ready.eq(~ended)
                with m.If(ended):
                    m.d.sync += self.refuses.eq(1)
                    m.next = "IDLE"
                with m.Elif(self.valid):
                    m.d.sync += ended.eq(self.last)
        return m


class Outlet(wiring.Component):
    """Empties the output face, and resumes the mesh each time that it needs another.

    is_in, last_beat, refuses, error: as the intake gives them.
    will_give: the mesh gives a word to the face in the next cycle.
    has_record: the beat on offer is the face's, and not a refusal.
    finished:  the answer's last beat has gone.
    """

    is_in: Signal
    last_beat: Signal
    refuses: Signal
    error: Signal
    notice: data.View
    ready: Signal
    valid: Signal
    last: Signal
    refusal: Signal
    has_record: Signal
    will_give: Signal
    pop: Signal
    resume: Signal
    finished: Signal

    def __init__(self, config: Config, words: int) -> None:
        self._config, self._words = config, words
        outputs = ("valid", "last", "has_record", "will_give", "pop", "resume", "finished")
        super().__init__(
            {
                **{name: In(1) for name in ("is_in", "refuses", "ready")},
                "last_beat": In(range(config.max_beats)),
                "error": In(Error),
                "notice": In(NOTICE),
                **{name: Out(1) for name in outputs},
                "refusal": Out(Error),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        beat = _BeatCounter(m, self._config, self.pop)
        asks = _ask_for_resume(m, self.notice.waiting, self.resume, forgets=Const(0))
        is_in = registered(m, "heard_is_in", self.is_in)
        refuses = registered(m, "heard_refuses", self.refuses)
        error = registered(m, "heard_error", self.error)
        last_beat = registered(m, "heard_last_beat", self.last_beat)
        is_lone = registered(m, "is_lone", last_beat == 0)
        last_but_one = registered(m, "last_but_one", (last_beat - 1)[: len(last_beat)])
        offered = registered(m, "offered", self.notice.port == Port.GIVE)
        gives = registered(m, "gives", self.will_give)
        word = Signal(self._words, init=1)  # a bit for each
        with m.If(gives):
            m.d.sync += word.eq(word.rotate_left(1))

        m.d.comb += self.pop.eq(self.has_record & self.ready)
        m.d.sync += self.finished.eq(0)
        with m.If(self.pop):
            m.d.sync += self.last.eq(beat.number == last_but_one)

        # It is idle, collects a face, or offers a beat.
        is_idle = Signal(init=1)
        with m.If(self.valid):
            with m.If(self.ready & (self.last | beat.ends_face)):
                m.d.comb += asks.eq(~self.last)
                m.d.sync += [self.valid.eq(0), self.has_record.eq(0), self.refusal.eq(Error.NONE)]
                m.d.sync += [is_idle.eq(self.last), self.finished.eq(self.last)]
        with m.Elif(is_idle):
            beat.clear()
            m.d.sync += [self.last.eq(is_lone | refuses), is_idle.eq(~is_in & ~refuses)]
            with m.If(refuses):
                m.d.sync += [self.valid.eq(1), self.refusal.eq(error)]
        with m.Elif(gives & word[-1]):
            m.d.sync += [self.valid.eq(1), self.has_record.eq(1)]
        with m.Else():
            # Only here, so that whatever the microcode does, a beat on offer stays as it is.
            m.d.comb += self.will_give.eq(offered)
        return m


def _ask_for_resume(m: Module, waiting: Value, resume: Signal, forgets: Value) -> Signal:
    """Gives a signal that asks. `resume` follows it as soon as the mesh waits."""
    asks = Signal()
    is_owed = Signal()
    is_waiting = registered(m, "is_waiting", waiting)
    wants = asks | is_owed & ~forgets
    m.d.sync += [resume.eq(wants & is_waiting), is_owed.eq(wants & ~is_waiting)]
    return asks


class _BeatCounter:
    """The number of the beat that is crossing a stream, and registers that say what it ends."""

    def __init__(self, m: Module, config: Config, moves: Value) -> None:
        self._m = m
        self.number = Signal(range(config.max_beats), name="beat", reset_less=True)
        self.ends_mesh = Signal(reset_less=True)
        self.ends_face = Signal(reset_less=True)
        self._within_face = self.number[: -config.side_bits]
        with m.If(moves):
            m.d.sync += [
                self.number.eq(self.number + 1),
                self.ends_mesh.eq(_is_last_but_one(self.number)),
                self.ends_face.eq(_is_last_but_one(self._within_face)),
            ]

    def clear(self) -> None:
        is_lone = len(self._within_face) == 0
        self._m.d.sync += [self.number.eq(0), self.ends_mesh.eq(0), self.ends_face.eq(is_lone)]


def _is_last_but_one(count: Value) -> Value:
    return count == (1 << len(count)) - 2 if len(count) else Const(1)


class Ends:
    """Both ends, joined to a core's streams. Either form of the mesh is placed between them.

    restarting:      the mesh is to forget its packet, after a reset or an answer.
    restart, resume: for the sequencers. `restart` follows `restarting` by a cycle.
    begin:           the intake's; the mesh must by then have forgotten the last packet.
    notice:          from the sequencer.
    result:          the output face's beat.
    """

    def __init__(self, m: Module, core: PacketCore, program: Program) -> None:
        config, inputs = program.config, program.inputs
        self.intake = m.submodules.intake = intake = Intake(config, len(inputs.words))
        self.outlet = m.submodules.outlet = outlet = Outlet(config, len(program.outputs.words))
        self.restarting = Signal(init=1)
        # No logic lies before these three, so a floorplan can put them beside the sequencer.
        self.restart = Signal(name="sent_restart", reset_less=True)
        resumes = Signal(2, name="sent_resumes", reset_less=True)
        self.resume = resumes.any()
        self.begin = intake.begin
        self.notice = Signal(NOTICE)
        self.beat = core.input.payload.data.as_value()
        self.result = Signal(program.outputs.bits)

        spare_bits = (record & inputs.spare_mask for record in split_records(inputs, self.beat))
        answer = core.output.payload
        m.d.sync += [
            self.restarting.eq(outlet.finished),
            self.restart.eq(self.restarting),
            resumes.eq(Cat(intake.resume, outlet.resume)),
        ]
        m.d.comb += [
            intake.valid.eq(core.input.valid),
            intake.last.eq(core.input.payload.last),
            intake.is_bad.eq(Cat(*spare_bits, *core.objections).any()),
            core.input.ready.eq(intake.ready),
            core.error.eq(intake.error),
            *(end.notice.eq(self.notice) for end in (intake, outlet)),
            outlet.is_in.eq(intake.is_in),
            outlet.last_beat.eq(intake.last_beat),
            outlet.refuses.eq(intake.refuses),
            outlet.error.eq(intake.error),
            outlet.ready.eq(core.output.ready),
            core.output.valid.eq(outlet.valid),
            answer.data.eq(self.result & outlet.has_record.replicate(len(self.result))),
            answer.last.eq(outlet.last & outlet.valid),
            answer.error.eq(outlet.refusal),
        ]
