"""For each FPGA family: how Yosys maps to it, what its cells occupy, and some of its devices."""

from typing import NamedTuple

from . import packing
from .floorplan.chip import LUT_SITES
from .yosys import READ_VERILOG, READ_WITH_CUTS

TOP = "meshforest_core"
DEFAULT_TARGET = "ecp5"


class Area(NamedTuple):
    luts: int  # all that occupies LUT sites: logic, carry and distributed RAM
    ffs: int
    brams: int


class Target(NamedTuple):
    commands: tuple[str, ...]
    # By pattern of cell name, the first match counts; other cells take none of the three.
    cells: dict[str, Area]
    devices: dict[str, Area]
    read: str = READ_VERILOG
    further_cells: packing.Count = lambda module: 0
    lut_rams: tuple[str, ...] = ()  # how the names of distributed RAM's cells start


def _luts(sites: int) -> Area:
    return Area(sites, 0, 0)


_FF, _BRAM = Area(0, 1, 0), Area(0, 0, 1)

# So that its area can be told apart. The Verilog itself keeps PEs and cells from being flattened.
# Yosys 0.71 crashes in abc9 under -noflatten, hence the attribute.
_KEEP_PARTS = "setattr -mod -set keep_hierarchy 1 meshforest_sequencer"


def ecp5_flow(top: str) -> tuple[str, ...]:
    return (
        f"synth_ecp5 -top {top} -noflatten -nowidelut -run :map_luts",
        "abc -lut 4",  # finds the PE's two-LUT multiplexers, which abc9 misses
        "synth_ecp5 -run map_cells:",
    )


TARGETS = {
    "ecp5": Target(
        ecp5_flow(TOP),
        {
            **{cell: _luts(sites) for cell, sites in LUT_SITES.items()},
            "TRELLIS_FF": _FF,
            "DP16KD": _BRAM,
            "PDPW16KD": _BRAM,
        },
        {
            "LFE5U-25F": Area(24_288, 24_288, 56),
            "LFE5U-45F": Area(43_848, 43_848, 108),
            "LFE5U-85F": Area(83_640, 83_640, 208),
        },
        READ_WITH_CUTS,
        packing.ecp5,
        lut_rams=("TRELLIS_DPR",),
    ),
    "ice40": Target(
        (
            # With no distributed RAM, registers belong in block RAM. Its port can take over the
            # register that holds the read address only if that has no initial value.
            _KEEP_PARTS,
            "proc",
            "setattr -unset init meshforest_pe/w:*",
            'setattr -set ram_style "block" meshforest_pe/m:*',
            f"synth_ice40 -top {TOP}",
        ),
        {"SB_LUT4": _luts(1), "SB_DFF*": _FF, "SB_RAM40_4K*": _BRAM},
        {"iCE40UP5K": Area(5_280, 5_280, 30), "iCE40HX8K": Area(7_680, 7_680, 32)},
        further_cells=packing.ice40,
    ),
    "xilinx": Target(
        (
            _KEEP_PARTS,
            f"synth_xilinx -top {TOP} -flatten -family xc7 -noiopad -noclkbuf -nowidelut",
        ),
        {
            "LUT?": _luts(1),
            "INV": _luts(1),
            "SRL*": _luts(1),
            "RAM??M": _luts(4),
            "RAM??X1D": _luts(2),
            "RAM??X1S": _luts(1),
            "FD?E": _FF,
            "RAMB18E1": _BRAM,
            "RAMB36E1": Area(0, 0, 2),
        },
        {
            "XC7A35T": Area(20_800, 41_600, 100),
            "XC7A100T": Area(63_400, 126_800, 270),
            "XC7A200T": Area(134_600, 269_200, 730),
            "XC7K325T": Area(203_800, 407_600, 890),
        },
        further_cells=packing.xilinx,
        lut_rams=("RAM",),
    ),
    # Every two-input gate, inverter and multiplexer counts as one, and memories become gates.
    "generic": Target((f"synth -top {TOP}",), {"$_*DFF*": _FF, "$_*": _luts(1)}, {}),
}
