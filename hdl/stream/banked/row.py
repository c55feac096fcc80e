"""All that stands before the wired cells of a core with banks."""

from functools import partial

from amaranth import Module, Signal, Value
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ...parts import Parts
from ...ports import Error, question_layout
from ..cell import record_layout
from ..config import StreamConfig
from .bank import Bank
from .ends import DISPATCHER_SLACK, Dispatcher, Landing
from .records import BANK_SLACK, QUEUE_DEPTH


class BankRow(wiring.Component):
    """Stands in for a `Feeder`: it gives the records that still have to meet the wired cells.

    Each bank speaks only to its neighbours. Even a reset passes down the row, a bank a cycle.
    """

    input: stream.Interface
    hold: Signal
    record: data.View
    error: Signal
    is_open: Signal

    def __init__(self, config: StreamConfig, objections: list[Value], parts: Parts) -> None:
        self._config, self._objections, self._parts = config, objections, parts
        super().__init__(
            {
                "input": In(stream.Signature(question_layout(config.inputs))),
                "hold": In(1),
                "record": Out(record_layout(config)),
                "error": Out(Error),
                "is_open": Out(1),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        config = self._config
        m.submodules.dispatcher = dispatcher = Dispatcher(config, self._objections)
        wiring.connect(m, wiring.flipped(self.input), dispatcher.input)
        m.d.comb += [self.error.eq(dispatcher.error), self.is_open.eq(dispatcher.is_open)]
        restart = Signal(init=1)
        m.d.sync += restart.eq(0)

        link = {
            "restart": restart,
            "incoming": dispatcher.outgoing.as_value(),
            "push": dispatcher.sends,
            "crowded": dispatcher.blocked,
        }
        for number, cells in enumerate(config.ranges):
            name = f"bank_{number}"
            queue = (QUEUE_DEPTH, BANK_SLACK) if number else (2 * QUEUE_DEPTH, DISPATCHER_SLACK)
            onward = {port: Signal(len(wire), name=f"{name}_{port}") for port, wire in link.items()}
            self._parts.place(
                m, name, name, partial(Bank, config, cells, *queue), **link,
                restarted=onward["restart"], outgoing=onward["incoming"], sends=onward["push"],
                blocked=onward["crowded"],
            )  # fmt: skip
            link = onward
        self._parts.place(
            m, "landing", "landing", lambda: Landing(config), **link,
            hold=self.hold, record=self.record,
        )  # fmt: skip
        return m
