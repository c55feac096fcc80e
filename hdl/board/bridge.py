"""The bridge: takes a request from the serial line, serves it, and replies."""

from amaranth import Cat, Const, Module, Mux, ResetInserter, Signal, Value
from amaranth.lib import memory, wiring
from amaranth.lib.wiring import In, Out

from ..design import Design
from .frames import Deframer, Framer
from .protocol import VERSION, Command, Status
from .runner import BaseRunner, Runner
from .stepper import Stepper, is_stepped
from .uart import Divisors, Receiver, Transmitter

# Between two bytes of a reply, for the next to come out of block RAM and through two registers.
_CYCLES_TO_FETCH = 4


class Bridge(wiring.Component):
    """Serves one request at a time, and is deaf until it has replied.

    A request that comes twice does no more than once, so the host may always send it again.

    identity: what it answers to IDENTIFY.
    busy:     it is serving a request.
    """

    rx: Signal
    tx: Signal
    busy: Signal

    def __init__(self, design: Design, identity: bytes, divisors: Divisors) -> None:
        self._design, self._identity, self._divisors = design, identity, divisors
        super().__init__({"rx": In(1), "tx": Out(1), "busy": Out(1)})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.receiver = receiver = Receiver(self._divisors)
        m.submodules.transmitter = transmitter = Transmitter(self._divisors)
        # A frame whose start went unheard must fail its checksum.
        request = Deframer()
        m.submodules.deframer = ResetInserter(self.busy)(request)
        m.submodules.framer = framer = Framer()
        m.submodules.runner = runner = (Stepper if is_stepped(self._design) else Runner)(
            self._design
        )
        wiring.connect(m, framer.raw, transmitter.bytes)
        m.d.comb += [receiver.line.eq(self.rx), self.tx.eq(transmitter.line)]
        m.d.comb += transmitter.is_fast.eq(receiver.is_fast)
        m.d.comb += [request.raw.eq(receiver.byte), request.raw_valid.eq(receiver.valid)]

        identifies, runs = self._parse(m, request, runner)
        status = Signal(8)
        checksum = Signal.like(request.checksum)
        is_run = Signal()
        summary = runner.summary.as_value()
        index = Signal(range(max(len(self._identity), len(summary) // 8, len(runner.answer) // 8)))
        m.submodules.identity = rom = memory.Memory(
            shape=8, depth=len(self._identity), init=self._identity
        )
        identity = rom.read_port()
        m.d.comb += identity.addr.eq(index)
        reply, fetched = framer.content, Signal(_CYCLES_TO_FETCH)
        m.d.comb += reply.valid.eq(fetched[-1])
        m.d.sync += [runner.clear.eq(0), runner.start.eq(0), fetched.eq(0)]

        def send(byte: Value, count: int, ends_reply: Value) -> Value:
            """Send `byte` for each `index` below `count`; gives whether the last is being taken."""
            is_last = index == count - 1
            m.d.sync += reply.payload.eq(Cat(byte, ends_reply & is_last))
            m.d.sync += fetched.eq(Cat(1, fetched))
            with m.If(reply.valid & reply.ready):
                m.d.sync += [index.eq(Mux(is_last, 0, index + 1)), fetched.eq(0)]
            return reply.valid & reply.ready & is_last

        def send_bytes(value: Value, ends_reply: Value) -> Value:
            count = len(value) // 8
            return send(value.word_select(index[: count.bit_length()], 8), count, ends_reply)

        with m.FSM() as fsm:
            with m.State("LISTEN"):
                with m.If(request.ended):
                    verdict = Mux(identifies | runs, Status.DONE, Status.REFUSED)
                    m.d.sync += status.eq(Mux(request.intact, verdict, Status.DAMAGED))
                    m.d.sync += [checksum.eq(request.checksum), is_run.eq(request.intact & runs)]
                    m.next = "SERVE"

            with m.State("SERVE"):
                m.d.sync += runner.start.eq(is_run)
                with m.If(runner.done | ~is_run):
                    m.next = "HEADER"

            with m.State("HEADER"):
                has_failed = status != Status.DONE
                with m.If(send_bytes(Cat(Const(VERSION, 8), status, checksum), has_failed)):
                    m.next = "IDENTITY"
                    with m.If(has_failed):
                        m.next = "CLEAR"
                    with m.If(is_run):
                        m.next = "SUMMARY"

            with m.State("IDENTITY"):
                with m.If(send(Value.cast(identity.data), len(self._identity), Const(1))):
                    m.next = "CLEAR"

            with m.State("SUMMARY"):
                with m.If(send_bytes(summary, Const(0))):
                    m.next = "ANSWER"

            with m.State("ANSWER"):
                with m.If(send_bytes(runner.answer[:-1], runner.answer[-1])):
                    m.d.comb += runner.pop.eq(1)
                    with m.If(runner.answer[-1]):
                        m.next = "CLEAR"

            with m.State("CLEAR"):
                m.d.sync += runner.clear.eq(1)
                m.next = "LISTEN"
        m.d.sync += self.busy.eq(~fsm.ongoing("LISTEN"))
        return m

    def _parse(self, m: Module, request: Deframer, runner: BaseRunner) -> tuple[Value, Value]:
        """Stores a request's beats; gives whether it is a good IDENTIFY, and a good one to run."""
        header = Signal(16)
        header_bytes = Signal(2)  # a bit for each
        beat = Signal(self._design.inputs.bits, reset_less=True)
        gathered = Signal(range(len(beat) // 8 + 1))
        stored = Signal(range(runner.max_beats + 1))
        is_whole = gathered == len(beat) // 8
        can_store = is_whole & (stored != runner.max_beats)

        # Only what follows a beat shows whether it is the last.
        m.d.sync += runner.question.eq(Cat(beat, request.ended))
        m.d.sync += runner.push.eq((request.valid | request.ended) & can_store)
        with m.If(runner.clear):
            m.d.sync += [header_bytes.eq(0), gathered.eq(0), stored.eq(0)]
        with m.Elif(request.valid & ~header_bytes[-1]):
            m.d.sync += header.eq(Cat(header[8:], request.byte))
            m.d.sync += header_bytes.eq(Cat(1, header_bytes))
        with m.Elif(request.valid):
            m.d.sync += beat.eq(Cat(beat[8:], request.byte))
            m.d.sync += [gathered.eq(Mux(is_whole, 1, gathered + 1)), stored.eq(stored + can_store)]

        def asks(command: Command) -> Value:
            return header_bytes[-1] & (header == VERSION | command << 8)

        return asks(Command.IDENTIFY), asks(runner.command) & can_store
