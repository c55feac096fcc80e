"""A cocotb driver for any core, or for a design that has a core's streams as its ports."""

import random
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count, cycle
from typing import Any, SupportsFloat

import cocotb
from cocotb.triggers import ClockCycles, Event, RisingEdge

from .answers import Answer
from .manifest import Manifest, Source, expect
from .signals import Signals, Stream, find, known

Stalls = float | Iterable[int]  # a chance in each cycle, or a pattern in which 1 is a pause

_WRAPPER_CYCLES = 1000  # for whatever lies between the signals and the core


@dataclass
class _Packet:
    beats: list[int]
    records: int
    missing_bytes: int
    sent: int = 0
    start: int | None = None  # the cycle in which it was first on offer
    received: list[int] = field(default_factory=list)
    outcome: Answer | Exception | None = None
    ended: Event = field(default_factory=Event)

    def end(self, outcome: Answer | Exception) -> None:
        self.outcome = outcome
        self.ended.set()


class Driver:
    """Sends packets and takes their answers, and checks the rules of the streams in every cycle.

    input, output: each stream's prefix, or a dict from `tdata`, `tvalid` and so on to a signal.
    clock, reset:  a signal, or its name. You start the clock. With no reset, pass None.
    reset_level:   the value that resets.
    timeout:       cycles in which no beat moves, after which the core has hung.
    """

    def __init__(
        self,
        dut: Any,
        manifest: Source,
        *,
        input: Signals = "s_axis",
        output: Signals = "m_axis",
        clock: Any = "aclk",
        reset: Any = "aresetn",
        reset_level: int = 0,
        timeout: int | None = None,
    ) -> None:
        self._core = core = Manifest(manifest)
        for name, signals in (("input", input), ("output", output)):
            expect(name, signals, str | Mapping, "a prefix, or a dict of signals")
        expect("timeout", timeout or 0, SupportsFloat, "a number of cycles")
        self._input = Stream(dut, input, core.input.bits)
        self._output = Stream(dut, output, core.output.bits)
        self._clock, self._reset, self._reset_level = (
            find(dut, clock),
            find(dut, reset),
            reset_level,
        )
        self._timeout = timeout or _WRAPPER_CYCLES + core.watchdog
        self._spare = ~core.output.field_mask
        self._random = random.Random(random.getrandbits(64))  # which cocotb seeds
        self._has_unknowns = "verilator" not in str(cocotb.SIM_NAME).lower()
        self._unsent: deque[_Packet] = deque()
        self._unanswered: deque[_Packet] = deque()
        self._cycle = self._quiet_cycles = 0
        self._is_offering = self._is_taking = self._is_resetting = False
        self._held: tuple[int | None, ...] | None = None  # a beat that waits to be taken
        self._failure: Exception | None = None
        self.stall()
        self._output.ready.value = 0
        self._withdraw()
        cocotb.start_soon(self._watch())

    def __repr__(self) -> str:
        if not hasattr(self, "_unanswered"):  # a traceback may show a driver that was refused
            return super().__repr__()
        waiting = len(self._unsent) + len(self._unanswered)
        return f"<Driver in cycle {self._cycle:,}; packets under way: {waiting}>"

    def stall(self, input: Stalls = 0, output: Stalls = 0) -> None:
        """From now on, pause before input beats, and hold back output beats, in this way."""
        self._input_pauses, self._output_pauses = self._pauses(input), self._pauses(output)

    async def reset(self, cycles: int = 8) -> None:
        """Any packet under way ends with the error "RESET"."""
        if self._reset is None:
            raise ValueError("this driver has no reset signal")
        self._is_resetting, self._reset.value = True, self._reset_level
        self._drop_packets()
        await ClockCycles(self._clock, cycles)
        self._is_resetting, self._reset.value = False, int(not self._reset_level)

    async def send(self, records: Iterable[Any], *, missing_bytes: int = 0) -> Answer:
        """One packet. A record is a tuple of its fields, a dict of them, or its bits as a number.

        With `tkeep`, the last record can lack its last `missing_bytes`, which the core refuses.
        """
        (answer,) = await self._exchange([self._packet(records, missing_bytes)])
        return answer

    async def send_all(self, packets: Iterable[Iterable[Any]]) -> list[Answer]:
        """Several packets, each as soon as the core takes it."""
        expect("packets", packets, Iterable, "a list of lists of records")
        return await self._exchange([self._packet(records, 0) for records in packets])

    def _packet(self, records: Iterable[Any], missing_bytes: int) -> _Packet:
        expect("a packet", records, Iterable, "a list of records")
        layout, packed = self._core.input, []
        for place, record in enumerate(records):
            try:
                packed.append(layout.pack(record))
            except (TypeError, ValueError) as error:
                raise ValueError(f"cannot send record {place}: {error}") from None
        if not packed:
            raise ValueError("a packet needs a record; for a graph with no edges, send (0, 0, 0)")
        if missing_bytes and self._input.keep is None:
            raise ValueError("missing_bytes needs tkeep, which only a core with --dma has")
        return _Packet(layout.join(packed), len(packed), missing_bytes)

    async def _exchange(self, packets: list[_Packet]) -> list[Answer]:
        if self._failure:
            raise self._failure
        self._unsent += packets
        answers = []
        for packet in packets:
            await packet.ended.wait()
            if isinstance(packet.outcome, Exception):
                raise packet.outcome
            answers.append(packet.outcome)
        return answers

    async def _watch(self) -> None:
        """A fault is raised in whoever waits for an answer, or else fails the test by itself."""
        edge, was_running = RisingEdge(self._clock), False
        try:
            for self._cycle in count():
                await edge
                self._count_quiet_cycle(was_running)
                is_running = self._is_running(was_running)
                if is_running:
                    self._take_output()
                    self._offer_input()
                elif was_running and not self._is_resetting:
                    self._drop_packets()
                was_running = is_running
        except AssertionError as error:
            self._failure = AssertionError(f"in cycle {self._cycle}, {error}")
            if not self._end_packets(self._failure):
                raise self._failure from None

    def _is_running(self, was_running: bool) -> bool:
        """With no reset to go by, the outputs may be unknown until the first packet."""
        if self._reset is None:
            return was_running or bool(self._unsent)
        return not self._is_resetting and str(self._reset.value) == str(int(not self._reset_level))

    def _count_quiet_cycle(self, is_running: bool) -> None:
        self._quiet_cycles = self._quiet_cycles + 1 if self._unsent or self._unanswered else 0
        if self._quiet_cycles > self._timeout:
            cause = "the core has hung" if is_running else "the reset was never released"
            raise AssertionError(f"{cause}: no beat has moved for {self._timeout:,} cycles")

    def _offer_input(self) -> None:
        stream, pauses = self._input, next(self._input_pauses)
        if self._is_offering:
            if not known(stream.ready):
                return
            self._quiet_cycles, packet = 0, self._unsent[0]
            packet.sent += 1
            if packet.sent == len(packet.beats):
                self._unanswered.append(self._unsent.popleft())
        if not self._unsent or pauses:
            self._quiet_cycles -= bool(self._unsent)
            if self._is_offering:
                self._withdraw()
            return
        packet, layout = self._unsent[0], self._core.input
        packet.start = self._cycle if packet.start is None else packet.start
        stream.valid.value = self._is_offering = True
        stream.data.value = packet.beats[packet.sent]
        stream.last.value = packet.sent + 1 == len(packet.beats)
        if stream.keep is not None:
            left = (packet.records - packet.sent * layout.records) * layout.record_bits // 8
            stream.keep.value = 2 ** max(0, min(left - packet.missing_bytes, layout.bits // 8)) - 1

    def _withdraw(self) -> None:
        """The data is then noise, on which nothing may depend."""
        stream, bits = self._input, len(self._input.data)
        stream.valid.value = stream.last.value = self._is_offering = False
        stream.data.value = "X" * bits if self._has_unknowns else self._random.getrandbits(bits)

    def _take_output(self) -> None:
        stream, held, self._held = self._output, self._held, None
        if known(stream.valid):
            signals = stream.data, stream.last, stream.user, stream.keep
            beat = tuple(None if signal is None else known(signal) for signal in signals)
            if held not in (None, beat):
                raise AssertionError("an output beat changed while it waited to be taken")
            if not self._unanswered:
                raise AssertionError("an output beat came, though no packet waits for its answer")
            self._quiet_cycles = 0
            if self._is_taking:
                self._receive(self._unanswered[0], *beat)
            else:
                self._held = beat
        elif held:
            raise AssertionError(f"{stream.valid._name} fell before its beat was taken")
        if (will_take := not next(self._output_pauses)) != self._is_taking:
            stream.ready.value = self._is_taking = will_take

    def _receive(self, packet: _Packet, data: Any, last: Any, user: Any, keep: Any) -> None:
        core, layout, place = self._core, self._core.output, len(packet.received)
        packet.received.append(data)
        codes = {layout.unpack(each)["error"] for each in layout.split([data]) if core.is_dma}
        code, *others = codes | {user} - {None} or {0}
        is_due = place + 1 == (core.cells or len(packet.beats))
        kept = 1 if code else (packet.records - 1) % layout.records + 1 if last else layout.records
        broken_rules = {
            "has a spare bit set": data & self._spare,
            "has two error codes, or one that the manifest lacks": others
            or (code and code not in core.errors),
            "has an error code, but is not the answer's only beat": code and (place or not last),
            "lacks tlast, though the answer can be no longer": is_due and not last,
            "has tlast too soon": last and not (is_due or code or core.cells),
            "has the wrong tkeep": keep not in (None, 2 ** (kept * layout.record_bits // 8) - 1),
        }
        for rule in (rule for rule, is_broken in broken_rules.items() if is_broken):
            raise AssertionError(f"output beat {place} {rule}")
        if last:
            packed = layout.split(packet.received)[: 0 if code else core.cells or packet.records]
            records, cycles = list(map(layout.unpack, packed)), self._cycle - (packet.start or 0)
            answer = Answer(records, core.errors.get(code), packet.received, cycles)
            self._unanswered.popleft().end(answer)

    def _drop_packets(self) -> None:
        self._end_packets(Answer([], "RESET", [], 0))
        self._withdraw()
        self._held = None

    def _end_packets(self, outcome: Answer | Exception) -> bool:
        packets = [*self._unanswered, *self._unsent]
        self._unanswered.clear()
        self._unsent.clear()
        for packet in packets:
            packet.end(outcome)
        return bool(packets)

    def _pauses(self, stalls: Stalls) -> Iterator[Any]:
        if not isinstance(stalls, Iterable):
            expect("stalls", stalls, SupportsFloat, "a chance or a pattern")
            if 0 <= stalls < 1:
                return (self._random.random() < stalls for _ in count())
        elif isinstance(stalls, Iterator) or not all(stalls):  # a look would use an iterator up
            return cycle(stalls)
        raise ValueError(
            f"stalls are a chance below 1, or a pattern with a 0 in it, not {stalls!r}"
        )
