"""What a driver needs to know about a core. docs/generate.md lists the keys."""

from collections.abc import Iterable
from importlib import metadata
from typing import Any

from ..beats import Beat
from ..design import Design
from ..ports import Error
from .dma import dma_beats
from .export import DEFAULT_NAME

FORMAT_VERSION = 1


def manifest_of(
    design: Design, name: str = DEFAULT_NAME, files: Iterable[str] = (), dma: bool = False
) -> dict[str, Any]:
    inputs, outputs = dma_beats(design) if dma else (design.inputs, design.outputs)
    return {
        "format_version": FORMAT_VERSION,
        "generator": f"meshforest {metadata.version('meshforest')}",
        "top": f"{name}_core",
        "verilog": f"{name}.v",
        "files": list(files),
        "program": design.name,
        "method": design.method,
        "config": design.parameters,
        "dma": dma,
        "max_beats": design.max_beats,
        "input": _beat(inputs) | {"filler": inputs.filler},
        "output": _beat(outputs),
        "errors": {error.name: error.value for error in Error if error != Error.NONE},
        "phase_numbers": {phase: number for number, phase in enumerate(design.phase_names, 1)},
        "worst_case": sum(design.phases.values()),
        "phases": design.phases,
        "timeout_cycles": design.timeout,
        "watchdog_cycles": design.watchdog,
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
