"""The builder, with the operations that know a PE's place or move words between PEs."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ...geometry import Region, backwards, row_major, z_order
from ..assembler import schedule
from ..assembler.schedule import Record
from ..routines import routing, scanning, sliding, sorting
from .arithmetic import Arithmetic
from .fields import Field
from .graphs import Graphs
from .structure import Value, checked, idle, integer

_ORDERS = {"rows": row_major, "z": z_order}


class ProgramBuilder(Arithmetic, Graphs):
    """Collects operations that all PEs run at once. PE i gets record i, and gives answer i.

    A field is one unsigned word in every PE; arithmetic wraps around. Where a value is taken, a
    constant will do. `where` is a field: the operation acts in the PEs where it is not 0.

    inputs:  a field for each input name.
    padding: 1 in the PEs beyond the last record, whose inputs are 0.
    """

    @checked
    def index(self, target: Field, *, order: str = "rows") -> None:
        """target = the PE's number"""
        scanning.number(self._asm, self._order(order), self._target(target))
        self._derived(target)

    @checked
    def coordinate(self, target: Field, axis: int) -> None:
        """target = the PE's place along the axis: its column for 0, and its row for 1"""
        scanning.number(self._asm, self._along(self._axis(axis)), self._target(target))
        self._derived(target)

    @checked
    def parity(self, target: Field, axis: int | None = None) -> None:
        """target = 1 where the coordinate is odd, else 0. With no axis, the sum of them all."""
        odd = self._asm.parity(sum(b.coordinate for b in self._along(axis) if b.distance == 1))
        self._asm.indicate(self._target(target), odd)
        self._derived(target)

    @checked
    def shift(
        self,
        field: Field,
        axis: int = 0,
        step: int = 1,
        *,
        wrap: bool = False,
        fill: Value | None = None,
    ) -> None:
        """Move the field `step` PEs along the axis. Zeros come in, or `fill`, or what leaves."""
        asm, word, step = self._asm, self._target(field), integer("step", step)
        axis = self._axis(axis, if_negative=", and a negative step goes back")
        if fill is None:
            (sliding.rotate if wrap else sliding.slide)(asm, word, axis, step)
        elif wrap:
            raise ValueError("with wrap, no place is left to fill")
        else:
            sliding.slide_and_fill(asm, word, axis, step, self._value(fill))
        asm.show("shifted", field=word, axis=axis, step=step, wrap=bool(wrap))

    @checked
    def reduce(self, field: Field, combine: str = "add", *, axis: int | None = None) -> None:
        """Every PE gets the combination of all values: those along the axis, or else the mesh's."""
        region, word, how = self._along(axis), self._target(field), _combine(combine)
        self._check_minimum(how, region, word)
        scanning.reduce(self._asm, region, word, how)
        self._derived(field)

    @checked
    def broadcast(self, field: Field, source: Value = 0, *, axis: int | None = None) -> None:
        """Every PE gets the value of PE `source`: a coordinate on the axis, or else a number."""
        asm, region, word = self._asm, self._along(axis), self._target(field)
        if isinstance(sender := self._value(self._unsigned(source)), int) and sender >> len(region):
            raise ValueError(f"source is 0 to {(1 << len(region)) - 1}, not {sender}")
        with asm.fields("place") as (place,):
            scanning.number(asm, region, place)
            if not isinstance(sender, int):
                asm.show("sending", call=self._call, source=sender, axis=axis)
            asm.show("picking", field=word, source=sender, axis=axis)
            asm.copy(word, 0, where=~asm.equal(place, sender))
        scanning.reduce(asm, region, word, scanning.Combine.MAXIMUM)
        self._derived(field)

    @checked
    def sort(
        self,
        *,
        by: Sequence[Field],
        carry: Sequence[Field] = (),
        order: str = "rows",
        axis: int | None = None,
    ) -> None:
        """Sort these fields across the mesh, or along each line. Ties fall in no set order."""
        record = self._distinct(by, carry)
        if not by:
            raise ValueError("sort needs a field to sort by")
        with self._moving(record):
            sorting.sort(self._asm, self._along(axis, order), (record,), len(by))

    @checked
    def scan(
        self,
        field: Field,
        combine: str = "add",
        *,
        by: Field | None = None,
        reverse: bool = False,
        order: str = "rows",
        axis: int | None = None,
    ) -> None:
        """Combine each value with all earlier ones, or later ones for `reverse`.

        It starts anew in each line of an `axis`, and wherever `by` differs from the PE before.
        """
        asm, how, region = self._asm, _combine(combine), self._along(axis, order)
        region = backwards(region) if reverse else region
        if isinstance(by, list | tuple):
            raise ValueError("scan's `by` is one field, and not a list")
        with asm.fields("run") as (run,):
            if by is None:
                asm.copy(run, 0)
            else:
                scanning.number_runs(asm, region, self._own(by), run)
            self._check_minimum(how, region, self._target(field), run)
            scanning.scan(asm, region, ((run, self._target(field)),), how)
        self._derived(field, field, by)

    @checked
    def lookup(
        self, target: Field, query: Field, *, keys: Field, values: Field, default: Value = 0
    ) -> None:
        """target = the smallest of `values` among PEs whose key is `query`, or else `default`.

        A value of all ones counts as no entry.
        """
        asm, given = self._asm, tuple(map(self._own, (keys, values, query)))
        with asm.fields("key", "value", "query", "answer") as (key, value, asked, answer):
            asm.copy_record((key, value, asked), given)
            asm.show("seeking", call=self._call, record=given, default=self._value(default))
            asm.watch(given)
            routing.lookup(asm, self._order("z"), (key, value), asked, answer)
            asm.copy(answer, self._value(default), where=asm.equal(answer, asm.ones))
            asm.copy(self._target(target), answer)
        self._derived(target, query)

    @checked
    def send(
        self,
        target: Field,
        value: Value,
        *,
        to: Value,
        combine: str = "add",
        where: Field | None = None,
    ) -> None:
        """Send the value to the PE with the number `to`, where it replaces `target`.

        Several values for one PE are combined. A PE with no record sends nothing.
        """
        asm, how = self._asm, _combine(combine)
        address = self._value(self._unsigned(to))
        if isinstance(address, int) and address >= asm.config.pes:
            raise ValueError(f"to is 0 to {asm.config.pes - 1}, not {address}")
        with asm.fields("place", "received") as inbox, asm.fields("to", "sent") as letter:
            scanning.number(asm, self._order("rows"), inbox[0])
            asm.copy(inbox[1], self._target(target))
            asm.copy(letter[0], address)
            asm.copy(letter[1], self._value(value))
            for stays in idle(asm, self.padding._held, self._optional(where)):
                asm.copy(letter[0], asm.ones, stays)
            routing.send(asm, self._order("z"), inbox, letter, how)
            asm.copy(self._target(target), inbox[1])
        self._derived(target)

    @checked
    def compact(self, fields: Sequence[Field], *, keep: Field, order: str = "rows") -> None:
        """Move the fields of the PEs where `keep` is not 0 to the front, and the rest behind."""
        with self._asm.fields("home") as (home,):
            self._asm.copy(home, self._own(keep))
            record = self._distinct(fields)
            with self._moving(record, keep=home):
                routing.compact(self._asm, self._order(order), home, record)

    def _check_minimum(
        self,
        combine: scanning.Combine,
        region: Region,
        field: schedule.Field,
        run: schedule.Field | None = None,
    ) -> None:
        if combine == scanning.Combine.MINIMUM:
            self._asm.emit()  # the instruction that will carry the call, so that the mark has one
            self._asm.show("minimising", call=self._call, region=region, field=field, run=run)

    @contextmanager
    def _moving(self, record: Record, keep: schedule.Field | None = None) -> Iterator[None]:
        for field in record:
            self._check_writable(field)
        self._asm.emit()  # the instruction that will carry the call, so that the mark has one
        self._asm.show("moving", record=record, keep=keep)
        yield
        self._asm.show("moved", call=self._call, record=record)

    def _order(self, name: str) -> Region:
        if not isinstance(name, str) or name not in _ORDERS:
            raise ValueError(f'order is "rows" or "z", not {name!r}')
        return _ORDERS[name](self._asm.config)

    def _axis(self, axis: int, if_negative: str = "") -> int:
        if (axis := integer("axis", axis)) not in range(dims := self._asm.config.dims):
            further = f", and so on up to {dims - 1}" * (dims > 2)
            advice = f"; what NumPy calls -1 is 0 here{if_negative}" if axis < 0 else ""
            raise ValueError(
                f"axis is 0 along a row or 1 down a column{further}, not {axis}{advice}"
            )
        return axis

    def _along(self, axis: int | None, order: str = "rows") -> Region:
        """The lines of PEs along an axis, or the whole mesh."""
        mesh = self._order(order)
        if axis is not None and order != "rows":
            raise ValueError(f'a line has just one order, so order="{order}" does not go with axis')
        return mesh if axis is None else tuple(bit for bit in mesh if bit.axis == self._axis(axis))


def _combine(name: str) -> scanning.Combine:
    if not isinstance(name, str) or name not in ("add", "minimum", "maximum"):
        raise ValueError(f"combine is add, minimum or maximum, not {name!r}")
    return scanning.Combine(name)
