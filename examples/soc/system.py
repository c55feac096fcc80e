"""A LiteX system: a RISC-V processor, its memory, and a meshforest core between two DMA engines."""

import json
from pathlib import Path

from litex.build.generic_platform import GenericPlatform, Pins
from litex.gen import LiteXModule
from litex.soc.cores.dma import WishboneDMAReader, WishboneDMAWriter
from litex.soc.integration.soc_core import SoCCore
from litex.soc.interconnect import stream, wishbone
from litex.soc.interconnect.csr import CSRStorage
from migen import ClockDomain, ClockSignal, Instance, ResetInserter, ResetSignal

BUS_BITS = 32
MEMORY_BYTES = 2**19


class Forest(LiteXModule):
    """Memory, to the core, to memory. `folder` is from `meshforest generate --dma`."""

    def __init__(self, platform: GenericPlatform, folder: Path) -> None:
        manifest = json.loads((folder / "manifest.json").read_text())
        platform.add_source(str(folder / manifest["verilog"]))
        # LiteX calls it "big" when its engines leave the bytes of a word in their order.
        bus = {"data_width": BUS_BITS, "address_width": 32, "addressing": "word"}
        reader = WishboneDMAReader(wishbone.Interface(**bus), "big", with_csr=True)
        self.writer = WishboneDMAWriter(wishbone.Interface(**bus), "big", with_csr=True)
        widen = stream.Converter(BUS_BITS, manifest["input"]["bits"])
        narrow = stream.Converter(manifest["output"]["bits"], BUS_BITS)

        # The firmware's reset must also empty whatever holds a part of the packet.
        self.abort = CSRStorage()
        buffers = [ResetInserter()(part) for part in (reader, widen, narrow)]
        self.reader, self.widen, self.narrow = buffers
        self.comb += [part.reset.eq(self.abort.storage) for part in buffers]
        self.comb += self.reader.source.connect(self.widen.sink)
        self.comb += self.narrow.source.connect(self.writer.sink)

        edges, answer = self.widen.source, self.narrow.sink
        self.specials += Instance(
            manifest["top"],
            i_aclk=ClockSignal(),
            i_aresetn=~(ResetSignal() | self.abort.storage),
            i_s_axis_tdata=edges.data,
            i_s_axis_tkeep=2 ** (len(edges.data) // 8) - 1,  # every beat is a whole edge
            i_s_axis_tlast=edges.last,
            i_s_axis_tvalid=edges.valid,
            o_s_axis_tready=edges.ready,
            o_m_axis_tdata=answer.data,
            o_m_axis_tlast=answer.last,
            o_m_axis_tvalid=answer.valid,
            i_m_axis_tready=answer.ready,
        )


class System(SoCCore):
    """Its ports are a clock, a reset, and the bytes that the firmware prints."""

    def __init__(self, core_folder: Path) -> None:
        ports = [("clk", 0, Pins(1)), ("rst", 0, Pins(1)), ("byte_out", 0, Pins(8))]
        ports += [("has_byte", 0, Pins(1)), ("takes_byte", 0, Pins(1))]
        platform = GenericPlatform("", ports, name="soc")
        super().__init__(
            platform,
            clk_freq=100e6,
            cpu_type="vexriscv",
            bus_data_width=BUS_BITS,
            bus_interconnect="crossbar",  # so that polling does not hold up the engines
            integrated_rom_size=2**13,
            integrated_sram_size=MEMORY_BYTES,
            uart_name="stream",
            timer_uptime=True,
        )
        self.cd_sys = ClockDomain()
        self.comb += [
            self.cd_sys.clk.eq(platform.request("clk")),
            self.cd_sys.rst.eq(platform.request("rst")),
            platform.request("byte_out").eq(self.uart.source.data),
            platform.request("has_byte").eq(self.uart.source.valid),
            self.uart.source.ready.eq(platform.request("takes_byte")),
        ]

        self.forest = Forest(platform, core_folder)
        self.bus.add_master("forest_reader", self.forest.reader.bus)
        self.bus.add_master("forest_writer", self.forest.writer.bus)
