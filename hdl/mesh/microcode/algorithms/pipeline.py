"""Kruskal's algorithm as a pipeline of renames along the ring, in O(PEs) cycles.

Edges lie on the ring in order of weight. A rename "a becomes b" travels with a in `up` and b in
`down`, and every PE applies it to its ends. When a PE has seen the renames of all lighter edges,
its edge is in the forest if its ends still differ, and it sends "u becomes v" after them.
"""

from typing import Any

from ...geometry import Region, ring_order, z_order
from ...isa import Compare, Flag, Guard, Link, Operand, Result, Write
from ..assembler.emitter import routine
from ..assembler.operations import Assembler
from ..assembler.schedule import Field
from ..routines.scanning import number
from ..routines.sorting import sort
from .edges import Edges


def kruskal(asm: Assembler, ring: Region, edges: Edges, length: int) -> None:
    """Set `chosen` in the forest of each ring's first `length` edges, in 4 cycles an edge.

    `u` is lost. The renames stay on the ring, for `finish_renames`.
    """
    u, v, forward = edges.u, edges.v, asm.config.dims
    number(asm, ring, edges.chosen)
    asm.set_token(asm.equal(edges.chosen, 0))
    asm.copy(edges.chosen, 0)
    asm.equal(edges.chosen, edges.chosen)  # PEs that the token never reaches choose nothing
    asm.emit(read=edges.chosen, up=Link.LOAD, down=Link.LOAD)  # "0 becomes 0"
    asm.emit(read=v, own=True)

    # Renames move two PEs a turn and the token one, so each turn finds a free place on the ring.
    # An instruction renames one end while it fetches the other.
    with asm.loop(length):
        _rename(asm, v, read=u, up=Link.SHIFT_INJECT, down=Link.SHIFT, axis=forward)
        _rename(asm, u, read=v, down=Link.INJECT)
        verdict = {"compare": Compare.AT_TOKEN, "greater": False}  # v against the u just sent
        _rename(asm, v, read=u, up=Link.SHIFT, down=Link.SHIFT, axis=forward, **verdict)
        _rename(asm, u, read=v, flag=Flag.PASS_TOKEN)
        asm.show("turn", u=u, v=v, length=length)
    asm.copy(edges.chosen, 1, where=~asm.condition(Guard.EQUAL))


def finish_renames(asm: Assembler, ring: Region, v: Field) -> None:
    """After `kruskal` on the whole ring: one more lap makes `v` the label of its component.

    At one rename a cycle, `own` has not yet seen the previous rename's write. So neighbouring
    renames first take each other in:

    - Where the first rename follows the last, "a becomes a" after "a becomes b" would bring back a
      name that is one cycle out of date. It turns into "a becomes b".
    - "a becomes b" before "b becomes c" turns into "a becomes c".
    """
    advance = {"up": Link.SHIFT, "down": Link.SHIFT, "axis": asm.config.dims}
    with asm.fields("old", "new") as (old, new):
        asm.write(old, Result.UP, read=v, own=True)
        asm.write(new, Result.DOWN)
        _rename(asm, v, read=old, **advance)
        asm.write(old, Result.UP, operand=Operand.DOWN, compare=Compare.FIRST, greater=False)
        asm.write(new, Result.DOWN, where=~asm.condition(Guard.EQUAL))
        asm.emit(read=new, own=True, down=Link.LOAD)
        asm.emit(**advance)
        _rename(asm, new, read=v)
        _put_on_ring(asm, old, new)
    _rename(asm, v, read=v, times=1 << len(ring), **advance)


@routine
def kruskal_in_blocks(asm: Assembler, side: int, edges: Edges, length: int, labels: bool) -> None:
    """The pipeline on edges that lie in Z-order, in each block of the ring's side.

    With `labels`, `v` becomes a vertex of the edge's component. Otherwise it is lost, as `u` is.
    """
    ring = ring_order(asm.config, side)
    block = z_order(asm.config)[: len(ring)]
    with asm.fields("home") as (home,):
        number(asm, block, home, shift=1)
        sort(asm, ring, ((home, edges.u, edges.v),), 1)
        asm.show("on_ring", home=home, shift=1, within=len(block))
        kruskal(asm, ring, edges, length)
        if labels:
            finish_renames(asm, ring, edges.v)
        asm.toggle(home, home, 1, where=~asm.equal(edges.chosen, 0))
        sort(asm, block, ((home, edges.v) if labels else (home,),), 1)
        number(asm, block, edges.chosen, shift=1)
        asm.subtract(edges.chosen, home, edges.chosen)
        asm.show("off_ring")


def _rename(asm: Assembler, end: Field, **members: Any) -> None:
    """`end`, which is in `own`, takes `down` if it equals `up`; `own` loads anew."""
    asm.write(end, Result.DOWN, write=Write.IF_EQUAL, operand=Operand.UP, own=True, **members)


def _put_on_ring(asm: Assembler, old: Field, new: Field) -> None:
    asm.emit(read=old, up=Link.LOAD)
    asm.emit(read=new, down=Link.LOAD)
