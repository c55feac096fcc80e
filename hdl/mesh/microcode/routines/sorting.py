"""Bitonic sort, in any order of `geometry`.

Words pass both ways at once, so an exchange over distance D takes about D cycles for each linkful
of words. In Z-order the distances add up to 7 × side for two dimensions.

With two records a PE that is 14 × side for each word of a record. If the result may lie in mirrored
Z-order, each exchange need move only one of the two, and 9 × side is enough.
"""

from ...geometry import IndexBit, Region, mirrored
from ...isa import Compare, Flag, Guard, Link, Operand, Result, Write
from ..assembler.emitter import routine
from ..assembler.operations import Assembler
from ..assembler.schedule import Members, Record

# One or two records a PE. Two count as neighbours in the order, the first before the second.
Slots = tuple[Record, ...]


@routine
def sort(asm: Assembler, region: Region, slots: Slots, key_words: int) -> None:
    """Sort each block's records by their first `key_words` words. Ties fall in no set order.

    Two records a PE are sorted by trading if the region is mirrored; see `quickest_order`.
    """
    if len(slots) == 2 and _is_mirrored(region):
        _sort_by_trading(asm, mirrored(region), slots, key_words)
        return
    # Only the last merge decides the order, so the others can run along the axes and be shared.
    straight = tuple(bit._replace(flip=0) for bit in region)
    asm.offer(slots[0][0])
    for size in range(len(region)):
        if size or len(slots) == 2:
            _set_descending(asm, straight[size].coordinate)
            _merge(asm, straight[:size], slots, key_words)
            asm.show("merged", last_key=slots[0][key_words - 1], bits=size)
    _set_descending(asm, region[-1].flip if region else 0)
    _merge(asm, region, slots, key_words)


def quickest_order(asm: Assembler, region: Region, slots: Slots, key_words: int) -> Region:
    """For records that need only lie beside their equals: the region, or its mirror."""
    other = mirrored(region) if len(slots) == 2 else region
    return asm.cheaper(lambda order: sort(asm, order, slots, key_words), region, other)


def _is_mirrored(region: Region) -> bool:
    is_straight = not any(bit.flip for bit in region)
    return is_straight and bool(region) and region[0].distance > region[-1].distance


def _sort_by_trading(asm: Assembler, region: Region, slots: Slots, key_words: int) -> None:
    """Every comparison is between a PE's own two records. They end in `mirrored(region)`.

    A trade across a bit brings together the records that the next stage of the bitonic merge must
    compare. It also swaps that bit of their index with the bit that chooses the slot, which is what
    mirrors the order. Each comparison leaves the record for the next trade in the second slot.
    """
    _set_descending(asm, 0)
    asm.offer(slots[0][0])
    _exchange_slots(asm, slots[0], slots[1], key_words)
    for size in range(1, len(region) + 1):
        # Every second block is merged downwards, as the next merge needs.
        direction = region[size].coordinate if size < len(region) else 0
        _merge_by_trading(asm, region[:size], slots, key_words, direction)


@routine
def _merge_by_trading(
    asm: Assembler, block: Region, slots: Slots, key_words: int, direction: int
) -> None:
    # After the last trade, the next one, if there is one, is across the bit of `direction`.
    senses = [*(direction ^ following.coordinate for following in block), 0]
    for bit, sense in zip((block[-1], *block), senses, strict=True):
        _set_descending(asm, sense ^ bit.coordinate)  # which undoes the comparison's own reversal
        asm.offer(slots[1][0])
        _trade(asm, (bit,), slots, key_words)


@routine
def _trade(asm: Assembler, pair: Region, slots: Slots, key_words: int) -> None:
    """Take the partner's second record, whose first word is on offer, and order the two slots."""
    first, second = slots
    arrivals = [
        asm.writing(word, Result.PARTNER, **(_comparing(place) if place < key_words else {}))
        for place, word in enumerate(second)
    ]
    asm.cross(pair[0], second, arrivals, against=first)
    out_of_order = asm.condition(Guard.LESS)
    for one, other in zip(first, second, strict=True):
        asm.swap(one, other, where=out_of_order)


@routine
def _merge(asm: Assembler, region: Region, slots: Slots, key_words: int) -> None:
    """Sort a bitonic sequence: exchange between the halves, then merge each half.

    The first word is on offer before and after, so that its fetch shares a cycle with a write.
    """
    if not region:
        if len(slots) == 2:
            _exchange_slots(asm, slots[0], slots[1], key_words)
            asm.offer(slots[0][0])
        return
    _exchange(asm, region[-1], slots, key_words)
    asm.offer(slots[0][0])
    half = region[:-1]
    flip = half[-1].flip if half else 0
    if flip != region[-1].flip:
        _set_descending(asm, flip)
    _merge(asm, half, slots, key_words)


def _exchange(asm: Assembler, bit: IndexBit, slots: Slots, key_words: int) -> None:
    """Of each pair of partners, the lower PE keeps the smaller record, unless descending."""
    arrivals = [
        _take_if_out_of_order(asm, record, place, key_words, Result.PARTNER)
        for record in slots
        for place in range(len(record))
    ]
    asm.cross(bit, sum(slots, ()), arrivals)


def _exchange_slots(asm: Assembler, first: Record, second: Record, key_words: int) -> None:
    asm.parity(0)  # every PE plays the lower partner, whose operand is `down`
    for place in range(len(first)):
        asm.emit(read=second[place], down=Link.LOAD)
        if place:
            asm.emit(read=first[place], own=True, up=Link.LOAD)
        asm.emit(**_take_if_out_of_order(asm, first, place, key_words, Result.DOWN))
        asm.write(second[place], Result.UP, where=asm.condition(Guard.LESS))


def _take_if_out_of_order(
    asm: Assembler, record: Record, place: int, key_words: int, result: Result
) -> Members:
    # Key words go first: until one differs, it does not matter which copy a PE keeps.
    if place >= key_words:
        return asm.writing(record[place], result, where=asm.condition(Guard.LESS))
    return asm.writing(record[place], result, write=Write.IF_LESS, **_comparing(place))


def _comparing(place: int) -> Members:
    """`less` then says that `own` and the partner's word are out of order."""
    compare = Compare.NEXT if place else Compare.FIRST
    return {"operand": Operand.PARTNER, "greater": True, "compare": compare}


def _set_descending(asm: Assembler, mask: int) -> None:
    asm.emit(flag=Flag.DESCENDING, immediate=mask)
