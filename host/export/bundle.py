"""The self-contained folder that holds an exported core."""

import json
import random
import re
import warnings
from importlib import metadata
from pathlib import Path
from types import ModuleType

from ...hdl.arguments import text, truth
from ...hdl.design import Design, capacity
from ...hdl.errors import ConfigError
from ...hdl.progress import Progress, silent
from ...hdl.verilog.export import DEFAULT_NAME, begin_export, to_verilog
from ...hdl.verilog.manifest import manifest_of
from ...hdl.verilog.rewrites import roms_as_logic
from ...sim import bench
from ...sim.engine import engine_named
from ...synth import floorplan
from ...synth.targets import TOP, ecp5_flow
from ...synth.yosys import READ_WITH_CUTS
from ..cores import FOREST_ALGORITHMS, as_design, kind_of
from ..errors import OutputWarning
from ..files import File, check_folder, write_folder
from .header import c_header
from .keeping import BENCH, MANIFEST, VECTORS, make_way, with_checksums

ROMS = ("memory", "logic")
_TEMPLATES = Path(__file__).with_name("templates")


def generate(
    program: Design,
    folder: File,
    name: str = DEFAULT_NAME,
    *,
    dma: bool = False,
    rom: str = "memory",
) -> list[Path]:
    """Write the core of a program, or a stream core, into `folder`; gives the files.

    dma: pad the streams to powers of two, add `tkeep`, and put the error code in `tdata`.
    rom: "logic" writes the microcode as a case statement, which needs no initial values.
    """
    design, dma, rom = as_design(program), truth("dma", dma), text("rom", rom)
    paths, notices = write_bundle(design, folder, name, dma, rom, silent)
    for notice in notices:
        warnings.warn(notice, OutputWarning, stacklevel=2)
    return paths


def write_bundle(
    design: Design, folder: File, name: str, dma: bool, rom: str, progress: Progress
) -> tuple[list[Path], list[str]]:
    """The files, and a notice for each that was in their way."""
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,63}", name):
        raise ConfigError(f"a name is a letter and then letters, digits or _, not {name!r}")
    if rom not in ROMS:
        raise ConfigError(f"rom must be {' or '.join(ROMS)}, not {rom!r}")
    check_folder(folder, ())
    begin_export(design, progress)
    verilog, mhz = to_verilog(design, name, dma), kind_of(design).export_clock
    texts = {
        f"{name}.v": roms_as_logic(verilog) if rom == "logic" else verilog,
        f"{name}.h": c_header(_template("header.h", name), design, dma, name),
        f"{name}.ys": _template("synth.ys", name, FLOW=_flow(f"{name}.v", f"{name}_core")),
        f"{name}.sdc": _template("clock.sdc", name, MHZ=mhz, PERIOD=round(1000 / mhz, 3)),
        f"{name}.vlt": _template("waivers.vlt", name),
        f"{name}.core": _template("fusesoc.core", name),
        BENCH: _template("bench.py", name).replace("from ....sim.bench.", f"from {name}_cocotb_"),
        f"{name}_route.py": _template("route.py", name, FLOW=_flow("core.v", TOP)),
    }
    texts |= _plain_modules(floorplan, f"{name}_floorplan") | _plain_modules(
        bench, f"{name}_cocotb"
    )
    if design.name not in FOREST_ALGORITHMS:
        texts[VECTORS] = json.dumps(_vectors(design, progress)) + "\n"
    texts[MANIFEST] = with_checksums(manifest_of(design, name, texts, dma), texts)
    check_folder(folder, texts, design.source_files)
    moves, notices = make_way(Path(folder), name, texts)
    return write_folder(folder, texts, moves), notices


def _plain_modules(package: ModuleType, prefix: str) -> dict[str, str]:
    """The package as plain modules, since users' programs count on a folder with no subfolders."""
    modules = {}
    for file in sorted(Path(package.__path__[0]).glob("*.py")):
        name = prefix if file.stem == "__init__" else f"{prefix}_{file.stem}"
        modules[f"{name}.py"] = file.read_text("utf-8").replace("from .", f"from {prefix}_")
    return modules


def _flow(verilog: str, top: str) -> str:
    return "\n".join([f"{READ_WITH_CUTS} {verilog}", *ecp5_flow(top)])


def _template(file: str, name: str, **values: object) -> str:
    text = (_TEMPLATES / file).read_text(encoding="utf-8")
    for key, value in (values | {"NAME": name, "VERSION": metadata.version("meshforest")}).items():
        text = text.replace(f"@{key}@", str(value))
    return text


def _vectors(design: Design, progress: Progress) -> list[dict[str, list[int]]]:
    """For a program that the bench cannot check by itself: what the emulator answers.

    They list records, since a wide beat has more digits than JSON readers take.
    """
    rng, fields = random.Random(0), design.inputs.given
    packets = [
        design.inputs.pack([rng.getrandbits(min(f.bits, bits)) for f in fields] for _ in range(n))
        for n, bits in ((capacity(design), 64), (3, 2))
    ]
    answers = engine_named("emulator")(design, packets, progress)
    return [
        {"in": design.inputs.split(packet), "out": design.outputs.split(answer.beats)}
        for packet, answer in zip(packets, answers, strict=True)
    ]
