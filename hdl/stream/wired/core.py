"""A core whose cells are all wired."""

from amaranth import Module
from amaranth.lib import wiring

from ...parts import Parts
from ...ports import PacketCore
from ..config import StreamConfig
from .array import place_array
from .ends import Feeder, report_phase


def place_wired(m: Module, core: PacketCore, config: StreamConfig, parts: Parts) -> None:
    m.submodules.feeder = feeder = Feeder(config, core.objections)
    wiring.connect(m, wiring.flipped(core.input), feeder.input)
    m.d.comb += core.error.eq(feeder.error)
    place_array(m, core, config, parts, feeder.record, feeder.hold, reset_lag=1)
    report_phase(m, core, is_open=1)
