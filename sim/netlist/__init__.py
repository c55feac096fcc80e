"""The netlist engine: the exported Verilog, read by Yosys and compiled to run many PEs at once."""

import os
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from itertools import repeat
from pathlib import Path

from ...hdl.errors import ConfigError, SimulationError
from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.mesh.wires import FACE, wires
from ...hdl.progress import Progress, silent
from ...hdl.verilog.export import MAX_BEAT_BITS
from ...synth.yosys import yosys_version
from .. import tools
from ..cache import cached
from ..engine import Answer, Packet
from ..rtl import harness
from .cells import read_netlists
from .gates import SlicedPe
from .hollow import hollow_verilog
from .lanes import Lanes
from .patterns import common_patterns
from .words import translate_core

_HERE = Path(__file__).parent
_COMPILE = ("-std=c++17", "-O1", "-w", "-pthread")
# The 64-bit words in a vector, by the macro that the compiler defines.
_VECTOR_WORDS = {"__AVX512F__": 8, "__AVX2__": 4, "__SSE2__": 2, "__ARM_NEON": 2}
_MAX_WIRE_BITS = 2**16  # in Amaranth
_PES_FOR_TWO_THREADS = 256**2  # below this, meeting after each cycle costs more than it gains


def refusal(program: Program) -> str | None:
    """Why this engine cannot run the program, if it cannot."""
    config = program.config
    if config.fold > 1:
        return "the netlist engine does not run a folded mesh"
    if config.tile != config.side:
        return "the netlist engine runs one sequencer, and so no smaller tiles"
    if config.word_bits > 64:
        return "the netlist engine takes words of up to 64 bits"
    if config.lanes * config.word_bits > _MAX_WIRE_BITS:
        return f"the face of a {config.shape} mesh is too wide for Verilog"
    if max(program.inputs.bits, program.outputs.bits) > MAX_BEAT_BITS:
        return f"a beat of {config.beat_edges:,} edges is too wide for Verilog"
    return None


def run(program: Program, packets: Sequence[Packet], progress: Progress = silent) -> list[Answer]:
    folder = build(program, progress)
    is_large = program.config.pes >= _PES_FOR_TWO_THREADS
    arguments = [str(folder / "tables"), "2" if is_large and tools.processor_cores() > 1 else "1"]
    lines = harness.drive(folder / "simulator", program, packets, arguments)
    return harness.answers(program, lines, "simulating the netlist", progress)


def build(program: Program, progress: Progress = silent) -> Path:
    """The folder that holds a program's simulator and tables, from the cache if it is there."""
    config = program.config
    if cause := refusal(program):
        raise ConfigError(cause)
    cxx = tools.required_compiler("the netlist engine")
    flags, macros = _target(cxx)
    verilog, words = hollow_verilog(program, progress), vector_words(macros)

    def build_simulator(folder: Path) -> None:
        progress(f"compiling the netlist of the {program.title}, only once for this core", None)
        pe_netlist, core_netlist = read_netlists(verilog, folder)
        lanes = Lanes(config, words)
        heard = {
            (port, part): sources
            for port, parts in wires(config, program.ring_side).items()
            for part, sources in enumerate(parts)
        }
        pe = SlicedPe(pe_netlist, list(heard))
        (face_wire,) = (wire for wire, sources in enumerate(heard.values()) if FACE in sources)
        sizes = {"VECTOR_WORDS": lanes.words, "VECTORS": lanes.vectors, "LANES": config.lanes}
        sizes["PHASES"] = len(program.phase_names)
        constants = "".join(f"const long {name} = {value};\n" for name, value in sizes.items())
        (folder / "constants.h").write_text(constants + pe.constants())
        (folder / "steps.cpp").write_text(pe.steps(common_patterns(program), face_wire))
        (folder / "core.h").write_text(translate_core(core_netlist, config.word_bits))
        (folder / "tables").write_bytes(lanes.tables(list(heard.values())))
        compile_ = [*cxx, *_COMPILE, *flags, "-I.", f"-I{_HERE}"]
        with ThreadPoolExecutor(tools.processor_cores()) as pool:
            units = ([*compile_, "-c", unit] for unit in ("steps.cpp", str(harness.SOURCE)))
            list(pool.map(tools.call, units, repeat(folder)))
        tools.call([*compile_, "steps.o", "harness.o", "-o", "simulator"], folder)
        for leftover in folder.glob("*.o"):
            leftover.unlink()

    # The macros name the compiler's version and the processor's features.
    sources = [verilog, macros, str((config, program.ring_side, words)), *cxx[1:], *_translator()]
    return cached("netlist", sources, build_simulator)


def vector_words(macros: str) -> int:
    return next((words for name, words in _VECTOR_WORDS.items() if f" {name} " in macros), 1)


@cache
def _target(cxx: tuple[str, ...]) -> tuple[list[str], str]:
    """The flags that use all of this processor, and the macros that the compiler then defines."""
    show_macros = ["-dM", "-E", "-x", "c++", os.devnull]
    for flags in (["-march=native"], ["-mcpu=native"]):
        with suppress(SimulationError):
            return flags, tools.call([*cxx, *flags, *show_macros])
    return [], tools.call([*cxx, *show_macros])


@cache
def _translator() -> list[str]:
    """Everything that shapes a simulator, besides its Verilog."""
    wiring = (_HERE.parents[1] / "hdl" / "mesh" / name for name in ("wires.py", "geometry.py"))
    own = (file for file in sorted(_HERE.iterdir()) if file.suffix in (".py", ".h", ".v"))
    files = [harness.SOURCE, *wiring, *own]
    return [yosys_version(), *(file.read_text("utf-8") for file in files)]
