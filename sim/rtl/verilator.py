"""The Verilator engine: the exported Verilog, compiled with a C++ harness that runs the clock."""

import shutil
from collections.abc import Generator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from ...hdl.design import Design
from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.mesh.pe import FLAG_STATE, PENDING_STATE
from ...hdl.progress import Progress, silent
from .. import tools
from ..cache import cached, exported
from ..engine import Answer, Packet
from . import harness
from .probes import FOLDED_PE_LEADS, FOLDED_SEQUENCER_LEADS, Probes

_PE_PORTS = ("clk", "control", "coordinates", "*_in")
_CELL_PORTS = ("clk", "next_vertex", "will_hold", "incoming", "outgoing")
_PROBED = ("own", "up", "up?", "down", "down?", *FLAG_STATE, "registers", *PENDING_STATE)
_PROBED += tuple(FOLDED_PE_LEADS)
_SEQUENCER_PROBED = ("is_amid", *FOLDED_SEQUENCER_LEADS)

# With its ports kept, a PE or a cell compiles once, not once for each instance.
DIRECTIVES = "\n".join(
    [
        "`verilator_config",
        'no_inline -module "meshforest_pe"',
        *(f'public_flat_rd -module "meshforest_pe" -var "{n}"' for n in _PE_PORTS + _PROBED),
        'no_inline -module "meshforest_cell"',
        *(f'public_flat_rd -module "meshforest_cell" -var "{n}"' for n in _CELL_PORTS),
        'public_flat_rd -module "meshforest_mesh" -var "waiting"',
        *(f'public_flat_rd -module "meshforest_sequencer" -var "{n}"' for n in _SEQUENCER_PROBED),
        "",
    ]
)
FLAGS = ("-Wno-fatal", "-Wno-lint", "-fno-gate", "-fno-dfg")
_COMPILE = ("-std=c++17", "-O1", "-w", "-pthread")
_UNIT_BYTES = 2**20  # of C++, which are worth a compiler of their own


def run(design: Design, packets: Sequence[Packet], progress: Progress = silent) -> list[Answer]:
    lines = harness.drive(build(design, progress), design, packets, [], "\n")
    return harness.answers(design, lines, "simulating in Verilator", progress)


def drive(
    program: Program,
    packets: Sequence[Packet],
    progress: Progress,
    probes: Probes,
    cycles: Sequence[int] = (),
) -> Generator[list[str], None, None]:
    """The harness's output, as the words of each line. It has what the probes read."""
    wanted = " ".join(map(str, cycles)) + "\n"
    return harness.drive(build(program, progress), program, packets, probes.paths, wanted)


def build(design: Design, progress: Progress = silent) -> Path:
    """The simulator for a design, from the cache if it is there."""
    check_tools()
    files = {
        "core.v": exported(design, progress),
        "main.cpp": harness.SOURCE.read_text(),
        "device.h": Path(__file__).with_name("verilator_device.h").read_text(),
        "sizes.h": f"const long WORKERS = {design.workers}, PHASES = {len(design.phase_names)};\n",
    }
    return compile_model(files, "meshforest_core", design.title, progress)


def check_tools() -> None:
    """Refuse before an export, which may take minutes."""
    tools.required_verilator()
    tools.required_compiler("Verilator")


def compile_model(files: Mapping[str, str], top: str, title: str, progress: Progress) -> Path:
    """The program in `main.cpp`, which has the module `top` of `core.v` as the class Vcore."""
    files = {**files, "core.vlt": DIRECTIVES}
    verilator, cxx = tools.required_verilator(), tools.required_compiler("Verilator")
    toolchain = [verilator.version, tools.call([*cxx, "--version"]), *cxx[1:], *_COMPILE]
    includes = verilator.root / "include"
    compile_ = [*cxx, *_COMPILE, f"-I{includes}", f"-I{includes / 'vltstd'}"]

    def build_runtime(folder: Path) -> None:
        sources = ("verilated.cpp", "verilated_threads.cpp", "verilated_dpi.cpp")
        (folder / "runtime.cpp").write_text("".join(f'#include "{name}"\n' for name in sources))
        tools.call([*compile_, "-c", "runtime.cpp"], folder)

    def build_simulator(folder: Path) -> None:
        progress(f"building the {title} in Verilator, only once for this core", None)
        for name, text in files.items():
            (folder / name).write_text(text)

        def compile_unit(name: str, level: str, sources: list[str]) -> str:
            (folder / f"{name}.cpp").write_text("".join(f'#include "{n}"\n' for n in sources))
            tools.call([*compile_, level, "-Imodel", "-c", f"{name}.cpp"], folder)
            return f"{name}.o"

        with ThreadPoolExecutor(tools.processor_cores()) as pool:
            runtime = pool.submit(cached, "verilator-runtime", toolchain, build_runtime)
            options = ["--cc", "--prefix", "Vcore", "--top-module", top, *FLAGS]
            verilate([*options, "--Mdir", "model", "core.vlt", "core.v"], folder)
            units = [pool.submit(compile_unit, *unit) for unit in _units(folder / "model")]
            objects = [*(unit.result() for unit in units), str(runtime.result() / "runtime.o")]
        tools.call([*compile_, *objects, "-o", "simulator"], folder)
        shutil.rmtree(folder / "model")
        for leftover in folder.glob("*.o"):
            leftover.unlink()

    sources = [*toolchain, *FLAGS, *files.values()]
    return cached("verilator", sources, build_simulator) / "simulator"


def _units(model: Path) -> list[tuple[str, str, list[str]]]:
    """Names, levels and sources. They are few, since the headers are most of a small build."""
    sources = sorted(model.glob("*.cpp"), key=lambda path: (-path.stat().st_size, path))
    slow = [path.name for path in sources if "Slow" in path.name or "Syms" in path.name]
    fast = [path for path in sources if path.name not in slow]
    count = min(tools.processor_cores(), 1 + sum(p.stat().st_size for p in fast) // _UNIT_BYTES)
    names = [*(path.name for path in fast), "main.cpp"]
    units = [(f"fast{number}", "-O1", names[number::count]) for number in range(count)]
    return [*units, ("slow", "-O0", slow)]  # set-up code needs no speed


def verilate(arguments: Sequence[str], folder: Path) -> str:
    verilator = tools.required_verilator()
    return tools.call([verilator.program, *arguments], folder, **verilator.variables)
