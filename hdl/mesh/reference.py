"""The instruction set as a Markdown table. `python -m meshforest.hdl.mesh.reference` prints it."""

import inspect
from enum import Enum

from .isa import MEMBERS


def instruction_table() -> str:
    rows = ["| Field | Bits | Meaning |", "| --- | --- | --- |"]
    for name, shape, meaning in MEMBERS:
        bits = shape
        if isinstance(shape, type) and issubclass(shape, Enum):
            bits = max(member.value for member in shape).bit_length()
            meaning = "<br>".join([meaning, *inspect.cleandoc(shape.__doc__ or "").splitlines()])
        rows.append(f"| `{name}` | {bits} | {meaning} |")
    return "\n".join(rows)


if __name__ == "__main__":
    print(instruction_table())
