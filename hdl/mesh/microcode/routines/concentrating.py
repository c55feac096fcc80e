"""Moving chosen records to the front of a block, and back, with no sort (Nassimi and Sahni).

Each record learns its place from a count, and then corrects one bit of its index at a time, the
lowest first. Since the records keep their order, no two ever need the same PE. In two dimensions a
word takes 2 × side cycles, as do the count and the route.
"""

from ...geometry import Region
from ..assembler.emitter import routine
from ..assembler.operations import Assembler
from ..assembler.schedule import Field, Record
from .scanning import count_before, reverse_bits, toggle_index


@routine
def concentrate(asm: Assembler, region: Region, swaps: Field, record: Record) -> None:
    """Move the records whose `swaps` is 1 to the front, in order. Elsewhere `swaps` must be 0.

    `swaps` then has a bit for each step in which the PE swapped records with its partner.
    """
    with asm.fields("route") as (route,):
        asm.copy(route, swaps)
        count_before(asm, region, route)
        toggle_index(asm, region, route, 0)
        asm.copy(route, 0, where=asm.equal(swaps, 0))
        # A PE can test only a word's top bit quickly, so that one is for the first step.
        reverse_bits(asm, region, route, asm.config.word_bits)
        asm.copy(swaps, 0)
        for size in range(1, len(region) + 1):
            _swap_if_wanted(asm, region[:size], swaps, (route, *record))


@routine
def _swap_if_wanted(asm: Assembler, block: Region, swaps: Field, record: Record) -> None:
    route = record[0]
    with asm.fields(*(f"other_{word.name}" for word in record)) as other:
        asm.receive(other, record, block[-1])
        # If this PE's record moves, the partner's place is empty or its record moves too.
        asm.maximum(other[0], asm.mark, where=~asm.less(route, asm.mark))
        wanted = ~asm.less(other[0], asm.mark)
        asm.copy_record(record, other, where=wanted)
        asm.toggle(swaps, swaps, 1 << len(block) - 1, where=wanted)
    asm.add(route, route)


@routine
def distribute(asm: Assembler, region: Region, swaps: Field, record: Record) -> None:
    """Undo `concentrate`, for whatever records the front now holds. `swaps` is lost."""
    if region:
        step = 1 << len(region) - 1
        swapped = ~asm.less(swaps, step)
        asm.toggle(swaps, swaps, step, where=swapped)
        asm.receive(record, record, region[-1], where=swapped)
        distribute(asm, region[:-1], swaps, record)
