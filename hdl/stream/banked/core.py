"""A core with banks: they stand before the wired cells, and do the work of the higher ones."""

from functools import partial

from amaranth import Module, Signal
from amaranth.lib import wiring

from ...parts import Parts
from ...ports import PacketCore
from ..config import StreamConfig
from ..wired.array import place_array
from ..wired.cell import record_layout
from ..wired.ends import report_phase
from . import scramble
from .bank import Bank
from .ends import DISPATCHER_SLACK, Dispatcher, Landing
from .records import BANK_SLACK
from .sizes import QUEUE_DEPTH, BankedSizes

# That a reset takes to reach the wired cells, beyond one for each bank.
_CYCLES_TO_LAND = 2


def place_banked(
    m: Module, core: PacketCore, config: StreamConfig, sizes: BankedSizes, parts: Parts
) -> None:
    """Each bank speaks only to its neighbours. Even a reset passes down the row, a bank a cycle."""
    m.submodules.dispatcher = dispatcher = Dispatcher(config, sizes.wipe_cycles, core.objections)
    wiring.connect(m, wiring.flipped(core.input), dispatcher.input)
    m.d.comb += core.error.eq(dispatcher.error)

    link = {
        "restart": dispatcher.restart,
        "incoming": dispatcher.outgoing.as_value(),
        "push": dispatcher.sends,
        "crowded": dispatcher.blocked,
    }
    for number, cells in enumerate(sizes.ranges):
        name = f"bank_{number}"
        queue = (QUEUE_DEPTH, BANK_SLACK) if number else (2 * QUEUE_DEPTH, DISPATCHER_SLACK)
        onward = {port: Signal(len(wire), name=f"{name}_{port}") for port, wire in link.items()}
        parts.place(
            m, name, name, partial(Bank, config, cells, *queue), **link,
            restarted=onward["restart"], outgoing=onward["incoming"], sends=onward["push"],
            blocked=onward["crowded"],
        )  # fmt: skip
        link = onward

    landed = Signal(record_layout(config))
    hold = Signal()
    parts.place(m, "landing", "landing", lambda: Landing(config), **link, hold=hold, record=landed)
    reset_lag = sizes.banks + _CYCLES_TO_LAND
    place_array(m, core, config, parts, landed, hold, reset_lag, scramble.undoing(config))
    report_phase(m, core, dispatcher.is_open)
