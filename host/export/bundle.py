"""The self-contained folder that holds an exported core."""

import json
import os
import random
import re
from importlib import metadata
from pathlib import Path
from typing import Any

from ...hdl.beats import Beat
from ...hdl.config import ConfigError
from ...hdl.design import Design
from ...hdl.export import DEFAULT_NAME, to_verilog
from ...hdl.ports import Error
from ...sim.engines import engine_named
from ..batches import capacity
from ..files import make_folder, write_text
from ..planning import FOREST_ALGORITHMS

FORMAT_VERSION = 1
_TEMPLATES = Path(__file__).with_name("templates")


def generate(
    program: Design, folder: str | os.PathLike[str], name: str = DEFAULT_NAME
) -> list[Path]:
    """Write the core of a program, or a stream core, into `folder`; gives the files."""
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,63}", name):
        raise ConfigError(f"a name is a letter and then letters, digits or _, not {name!r}")
    texts = {
        f"{name}.v": to_verilog(program, name),
        f"{name}.vlt": _template("waivers.vlt", name),
        f"{name}.core": _template("fusesoc.core", name),
        "bench.py": _template("bench.py", name),
    }
    if program.name not in FOREST_ALGORITHMS:
        texts["vectors.json"] = json.dumps(_vectors(program)) + "\n"
    texts["manifest.json"] = json.dumps(_manifest(program, name, list(texts)), indent=2) + "\n"
    make_folder(Path(folder))
    for file, text in texts.items():
        write_text(Path(folder, file), text)
    return [Path(folder, file) for file in texts]


def _template(file: str, name: str) -> str:
    text = (_TEMPLATES / file).read_text(encoding="utf-8")
    return text.replace("@NAME@", name).replace("@VERSION@", metadata.version("meshforest"))


def _manifest(program: Design, name: str, files: list[str]) -> dict[str, Any]:
    return {
        "format_version": FORMAT_VERSION,
        "generator": f"meshforest {metadata.version('meshforest')}",
        "top": f"{name}_core",
        "verilog": f"{name}.v",
        "files": files,
        "program": program.name,
        "method": program.method,
        "config": program.parameters,
        "max_beats": program.max_beats,
        "input": _beat(program.inputs) | {"filler": program.inputs.filler},
        "output": _beat(program.outputs),
        "errors": {error.name: error.value for error in Error if error != Error.NONE},
        "phase_numbers": {phase: number for number, phase in enumerate(program.phase_names, 1)},
        "worst_case": sum(program.phases.values()),
        "phases": program.phases,
        "timeout_cycles": program.timeout,
    }


def _beat(beat: Beat) -> dict[str, Any]:
    places = {
        field.name: {"offset": beat.record[field.name].offset, "bits": field.bits}
        for field in beat.fields
        if field.bits
    }
    return {
        "bits": beat.bits,
        "records": beat.records,
        "record_bits": beat.record.size,
        "fields": places,
    }


def _vectors(program: Design) -> list[dict[str, list[int]]]:
    """For a program that the bench cannot check by itself: what the emulator answers.

    They list records, since a wide beat has more digits than JSON readers take.
    """
    rng, fields = random.Random(0), program.inputs.given
    packets = [
        program.inputs.pack([rng.getrandbits(min(f.bits, bits)) for f in fields] for _ in range(n))
        for n, bits in ((capacity(program), 64), (3, 2))
    ]
    answers = engine_named("emulator")(program, packets)
    return [
        {"in": program.inputs.split(packet), "out": program.outputs.split(answer.beats)}
        for packet, answer in zip(packets, answers, strict=True)
    ]
