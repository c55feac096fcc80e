"""The order of the instructions: a program counter and a call stack, ahead of the two ROMs."""

from typing import Any

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data, memory

from ..delays import registered
from ..mesh.microcode.assembler.program import Program
from ..mesh.rom import read_rom
from .table import entry_layout, index_and_table


def place_fetcher(m: Module, program: Program, restart: Value, take: Value, token: Value) -> Any:
    """Gives the next instruction. It can be taken `FETCH_CYCLES` after a `take` or a `restart`.

    No instruction is shorter than that. So everything here just flows from register to register,
    and has settled by then.
    """
    here = Signal(program.widths.address)  # the address of the next instruction
    index, table = index_and_table(program)
    layout, place_bits = entry_layout(program), (len(table) - 1).bit_length()
    place = _read(m, "index", here, index, place_bits)
    fetched: Any = layout(_read(m, "table", place, table, layout.size))

    sensed = registered(m, "sensed", token)
    leaves = fetched.tests & sensed
    pops = registered(m, "pops", fetched.returns | leaves)
    comes_again = Signal()  # to a CALL that has further runs
    runs_left = Signal.like(fetched.more)
    more = Mux(comes_again, runs_left, fetched.more)
    caller, caller_more = _place_stack(
        m, program, restart, take & fetched.calls, take & pops, Cat(here, more)
    )

    has_more = registered(m, "has_more", caller_more.any())
    behind_caller = registered(m, "behind_caller", (caller + 1)[:-1])
    on_return = registered(m, "on_return", Mux(has_more, caller, behind_caller))
    behind = registered(m, "behind", (here + 1)[:-1])
    onward = Mux(fetched.goes, fetched.address, Mux(fetched.returns, on_return, behind))
    following = registered(m, "following", Mux(leaves, behind_caller, onward))
    with m.If(take):
        m.d.sync += [here.eq(following), comes_again.eq(fetched.returns & has_more)]
        m.d.sync += runs_left.eq(caller_more - 1)
    with m.If(restart):
        m.d.sync += [here.eq(0), comes_again.eq(0)]
    return fetched


def _read(m: Module, name: str, address: Value, words: list[int], bits: int) -> Value:
    """Three cycles later: a block RAM takes two, and its wires the third."""
    word = registered(m, f"{name}_read", read_rom(m, name, address, words, bits, {}))
    return registered(m, f"{name}_word", word)


def _place_stack(
    m: Module, program: Program, restart: Value, pushes: Value, pops: Value, frame: Value
) -> tuple[Value, Value]:
    """Gives the top frame: the address of a CALL, and the runs that it has after this one."""
    top = Signal(range(max(2, program.main.stack_depth)))
    layout = data.StructLayout({"address": program.widths.address, "more": program.widths.count})
    stack = m.submodules.stack = memory.Memory(shape=layout.size, depth=1 << len(top), init=[])
    read, write = stack.read_port(domain="comb"), stack.write_port()
    m.d.comb += [
        read.addr.eq(top),
        write.addr.eq(top),
        Value.cast(write.data).eq(registered(m, "frame", frame)),
        write.en.eq(registered(m, "pushed", pushes)),
    ]
    with m.If(restart):
        m.d.sync += top.eq(0)
    with m.Elif(pushes):
        m.d.sync += top.eq(top + 1)
    with m.Elif(pops):
        m.d.sync += top.eq(top - 1)
    caller: Any = layout(registered(m, "caller", read.data))
    return caller.address, caller.more
