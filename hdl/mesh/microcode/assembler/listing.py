"""The disassembler. It reads the encoded words; only the names come from the assembler."""

from collections.abc import Iterator
from enum import Enum

from ...isa import MEMBERS, Flow, Write
from .image import Image


def disassemble(image: Image, address: int) -> str:
    """The members of one instruction that are not zero."""
    values = image.decode(image.words[address])
    step = image.lines[address].step
    shown = {name for name, value in values.items() if value}
    shown |= {"read", "axis"} & step.members.keys()
    if values["write"] != Write.NEVER.value:
        shown.add("target")
    if values["count"] == 1:
        shown.remove("count")

    words = []
    for name, shape, _ in MEMBERS:
        if name not in shown:
            continue
        value = values[name]
        if shape == 1:
            words.append(name)
        elif isinstance(shape, type) and issubclass(shape, Enum):
            words.append(f"{name}={shape(value).name}")
        elif shape == "register":
            words.append(f"{name}=r{value}:{step.members[name].name}")
        elif name == "address":
            words.append(f"{name}={value}:{image.lines[value].routine.name}")
        elif name == "phase":
            words.append(f"{name}={image.phase_names[value - 1]}")
        else:
            words.append(f"{name}={value:#x}" if name == "immediate" else f"{name}={value}")
    idle = values["flow"] == Flow.NEXT.value and not shown
    return "nop" if idle else " ".join(words)


def describe(image: Image, address: int) -> str:
    return f"{address} in {image.lines[address].routine.name}: {disassemble(image, address)}"


def listing(image: Image) -> Iterator[str]:
    """Every routine with its cost, then its instructions."""
    digits = -(-image.widths.instruction.size // 4)
    for routine, start in image.addresses.items():
        blocks = (
            "" if routine.block_bits is None else f", in blocks of {2**routine.block_bits:,} PEs"
        )
        yield f"{routine.name}:  ; at most {routine.cycles:,} cycles{blocks}"
        for address in range(start, start + len(routine.steps)):
            word = f"{image.words[address]:0{digits}x}"
            yield f"{address:6}  {word}  {disassemble(image, address)}"
        yield ""
