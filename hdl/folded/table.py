"""The microcode in two ROMs: a table of its different instructions, and an index into that.

About a third of a long program's instructions differ. The table holds them decoded.
"""

from amaranth.lib import data

from ..mesh.isa import PE_MEMBERS, Flag, Flow, Link, Port
from ..mesh.microcode.assembler.program import Program
from ..mesh.microcode.assembler.schedule import Members
from .control import Store
from .pace import LINKS, passes_of, shifts

# Those that say what a link does, or which of its words, take another form here.
_DECODED = (*LINKS, "axis", "fill", "tap")
_STORES = {
    Link.LOAD: Store.ALWAYS,
    Link.SHIFT_LOAD: Store.ALWAYS,  # a link has one word
    Link.INJECT: Store.AT_TOKEN,
    Link.SHIFT_INJECT: Store.AT_TOKEN,
}


def entry_layout(program: Program) -> data.StructLayout:
    """All zeros is an instruction that does nothing.

    has_ring, has_work: it has these passes. It ends with a shift pass, unless it `ends_with_work`.
    up_shifts:          the link moves, in the ring pass if there is one, or else in the shift pass.
    up_stores:          whether the link takes the register, in the work pass.
    goes:               to `address`, by a CALL or a JUMP.
    more:               the runs after the first, of a REPEAT or a CALL.
    """
    instruction, widths = program.widths.instruction, program.widths
    kept = [name for name, *_ in PE_MEMBERS if name not in _DECODED]
    flags = ["has_ring", "has_work", "ends_with_work", "along_y", "up_shifts", "down_shifts"]
    flags += ["repeats", "goes", "calls", "returns", "tests", "waits"]
    return data.StructLayout(
        {
            **{name: instruction[name].shape for name in (*kept, "port", "phase", "address")},
            **{f"{link}_stores": Store for link in LINKS},
            **dict.fromkeys(flags, 1),
            "more": widths.count,
        }
    )


def index_and_table(program: Program) -> tuple[list[int], list[int]]:
    """For each address, the place of its instruction in the table; and the table."""
    layout, places, table = entry_layout(program), {}, []
    for word, line in zip(program.words, program.lines, strict=True):
        if word not in places:
            places[word] = len(table)
            values = program.decode(word)
            values |= _passes(program, line.step.members) | _flow(Flow(values["flow"]))
            values["more"] = max(0, values["count"] - 1)
            table.append(sum(values[str(name)] << field.offset for name, field in layout))
    return [places[word] for word in program.words], table


def _passes(program: Program, members: Members) -> dict[str, int]:
    has_ring, has_work, shift_axis = passes_of(members)
    assert has_ring or Link.SHIFT_INJECT not in map(members.get, LINKS)
    assert members.get("port", Port.NONE) == Port.NONE or shift_axis == 1
    values: dict[str, int] = {"has_ring": has_ring, "has_work": has_work}
    values["ends_with_work"] = shift_axis is None
    values["along_y"] = shift_axis == 1
    # On a ring of side 1, each PE hears itself.
    stays = program.ring_side == 1
    for link in LINKS:
        values[f"{link}_shifts"] = shifts(members, link) and not (has_ring and stays)
        values[f"{link}_stores"] = _STORES.get(members.get(link, Link.HOLD), Store.NEVER).value
    if stays and members.get("flag") == Flag.PASS_TOKEN:
        values["flag"] = Flag.NONE.value
    return values


def _flow(flow: Flow) -> dict[str, int]:
    flags = {"repeats": Flow.REPEAT, "calls": Flow.CALL, "returns": Flow.RETURN}
    flags |= {"tests": Flow.LEAVE, "waits": Flow.WAIT}
    goes = flow in (Flow.CALL, Flow.JUMP)
    return {"goes": goes, **{name: flow == meant for name, meant in flags.items()}}
