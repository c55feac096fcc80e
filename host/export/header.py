"""The beats' layouts as a C header."""

from collections.abc import Iterator
from typing import Any

from ...hdl.design import Design, capacity
from ...hdl.verilog.manifest import manifest_of

_WIDEST = 64  # bits that a function passes


def c_header(template: str, design: Design, dma: bool, name: str) -> str:
    manifest = manifest_of(design, dma=dma)
    sizes = {
        "IN_MAX_RECORDS": capacity(design),
        "OUT_MAX_RECORDS": design.max_answer_beats * design.outputs.records,
        "BEAT_RECORDS": manifest["input"]["records"],
        "WATCHDOG_CYCLES": manifest["watchdog_cycles"],
        **{f"ERROR_{error}": code for error, code in manifest["errors"].items()},
    }
    lines = [f"#define {name.upper()}_{macro} {value}" for macro, value in sizes.items()]
    lines += [*_stream(name, "IN", manifest["input"]), *_stream(name, "OUT", manifest["output"])]
    return template.replace("@UPPER@", name.upper()).replace("@LAYOUTS@", "\n".join(lines))


def _stream(name: str, side: str, beat: dict[str, Any]) -> Iterator[str]:
    prefix, fields = f"{name.upper()}_{side}", beat["fields"]
    yield f"\n#define {prefix}_RECORD_BYTES {beat['record_bits'] // 8}"
    yield f"#define {prefix}_BEAT_BYTES {beat['bits'] // 8}"
    differ_only_in_case = len(set(map(str.upper, fields))) < len(fields)
    for field, place in fields.items():
        macro = f"{prefix}_{field if differ_only_in_case else field.upper()}"
        yield f"\n#define {macro}_OFFSET {place['offset']}\n#define {macro}_BITS {place['bits']}"
        if place["bits"] > _WIDEST:
            continue
        start = f"index * {prefix}_RECORD_BYTES + {macro}_OFFSET / 8, {macro}_BITS"
        if side == "IN":
            head = f"void {name}_set_{field}(void *records, size_t index, uint64_t value)"
            body = f"{name}_store(records, {start}, value)"
        else:
            head = f"uint64_t {name}_get_{field}(const void *records, size_t index)"
            body = f"return {name}_load(records, {start})"
        yield f"static inline {head} {{\n    {body};\n}}"
