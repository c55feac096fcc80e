"""Logic in the shapes that map to few 4-input LUTs, or to few levels of them."""

from amaranth import Cat, Module, Mux, Signal, Value

from ..parts import CUT


def equality(m: Module, left: Value, right: Value) -> tuple[Value, Value]:
    """`left == right` and `left != right`, as shallow trees of 4-input LUTs.

    Their tops group the parts in different ways. Otherwise the mapping would derive one from the
    other, a level later.
    """

    def cut(name: str, values: list[Value]) -> Value:
        signals = [Signal(name=f"{name}{n}of{len(values)}", attrs=CUT) for n in range(len(values))]
        m.d.comb += [signal.eq(value) for signal, value in zip(signals, values, strict=True)]
        return Cat(signals)

    def all_of_each(parts: Value, size: int) -> list[Value]:
        return [parts[at : at + size].all() for at in range(0, len(parts), size)]

    pairs = [left[at : at + 2] == right[at : at + 2] for at in range(0, len(left), 2)]
    parts = cut("pair", pairs)
    while len(parts) > 8:
        parts = cut("part", all_of_each(parts, 4))
    differing = [~parts[start::2].all() for start in range(2)]
    return cut("equal", all_of_each(parts, 4)).all(), cut("differs", differing).any()


def select(m: Module, name: str, index: Value, words: list[Value]) -> Value:
    """`words[index]`, in a form that takes two 4-input LUTs a bit for four words, not three."""
    if len(words) == 1:
        return words[0]
    if len(words) != 4:
        half = 1 << (len(index) - 1)
        low = select(m, f"{name}0", index[:-1], words[:half])
        if not words[half:]:
            return low
        return Mux(index[-1], select(m, f"{name}1", index[:-1], words[half:]), low)
    # The first LUT picks between the low pair, or passes the low select bit on to the second.
    first = Signal(len(words[0]), name=f"{name}_first", attrs=CUT)
    low_pair = Mux(index[0], words[1], words[0])
    m.d.comb += first.eq(Mux(index[1], index[0].replicate(len(first)), low_pair))
    return Mux(index[1], first & words[3] | ~first & words[2], first)
