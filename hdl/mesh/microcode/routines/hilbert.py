"""From Z-order to Hilbert order, in 2 × side cycles a word."""

from ...geometry import IndexBit, Region
from ..assembler.emitter import routine
from ..assembler.operations import Assembler
from ..assembler.schedule import Field, Record


@routine
def z_to_hilbert(asm: Assembler, square: Region, record: Record) -> None:
    """Move the record at each point of the Z curve to the same point of the Hilbert curve.

    From the largest squares down, two exchanges put the four quadrants in their places. How the
    curve lies in a square, transposed or turned or both, follows from each PE's own coordinates.
    """
    with asm.fields("transposed", "turned", "x", "y") as (transposed, turned, x, y):
        asm.copy(transposed, 0)
        asm.copy(turned, 0)
        for x_bit, y_bit in reversed(list(zip(square[::2], square[1::2], strict=True))):
            _read_bit(asm, x, x_bit)
            asm.copy(x, 0, where=asm.equal(transposed, 1))
            asm.receive(record, record, y_bit, where=~asm.equal(x, turned))
            _read_bit(asm, y, y_bit)
            asm.receive(record, record, x_bit, where=asm.equal(y, 1))

            # Seen upright, the curve is transposed in both lower quadrants and turned in the last.
            _read_bit(asm, x, x_bit)
            upside_down = asm.equal(turned, 1)
            asm.toggle(x, x, 1, where=upside_down)
            asm.toggle(y, y, 1, where=upside_down)
            asm.swap(x, y, where=asm.equal(transposed, 1))
            asm.toggle(transposed, transposed, 1, where=asm.equal(y, 0))
            asm.toggle(turned, turned, 1, where=asm.less(y, x))


def _read_bit(asm: Assembler, field: Field, bit: IndexBit) -> None:
    asm.copy(field, 0)
    asm.copy(field, 1, where=asm.parity(bit.coordinate))
