"""A column of a table, or an attribute of edges, and the choice of the one that is the weight."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from .cells import counts_up, is_count, is_missing, is_numeric, plain, resembles_number
from .source import Source

UNWEIGHTED = "none"
# In order of preference.
_WEIGHT_NAMES = ("weight", "weights edgeweight w wt", "value cost length distance dist len")
_OTHER_MEASURES = "km miles metres meters minutes seconds score count price capacity time duration"
_ID_NAMES = "id key index suid edgeid linkid rowid row rownames no nr label name"
_OTHER_IDS = r"(root|edge|link|row)(index|idx|key|no|num|number)|idx|([fgou]|uu|object|osm)id"
_DOUBTFUL_WEIGHTS = "time timestamp date year type color colour"


@dataclass(eq=False)
class Column:
    place: int
    name: str | None  # None in a table with no header
    cells: list[str]  # a sample, without the blank ones
    first_line: int | None = None  # that has a cell in this column

    def __str__(self) -> str:
        return f"column {self.name!r}" if self.name else f"column {self.place + 1}"

    @property
    def title(self) -> str:
        return self.name or str(self)

    @cached_property
    def values(self) -> set[str]:
        """With 2.0 as 2, since pandas writes whole numbers either way."""
        return {re.sub(r"(?<=\d)[.,]0+$", "", cell) for cell in self.cells}

    @cached_property
    def is_numeric(self) -> bool:
        return 2 * sum(map(is_numeric, self.cells)) > len(self.cells)

    @property
    def holds_numbers(self) -> bool:
        """Or was meant to, so that a gap, a slip or a unit is refused and not passed over."""
        known = [cell for cell in self.cells if not is_missing(cell)]
        return 2 * sum(is_numeric(cell) or resembles_number(cell) for cell in known) >= len(known)

    @property
    def has_fractions(self) -> bool:
        marked = (v for v in self.values if re.fullmatch(r"-?\d*[.,]\d+([eE][+-]?\d\d?)?", v))
        return self.is_numeric and any(float(v.replace(",", ".")) % 1 for v in marked)

    @property
    def is_distinct(self) -> bool:
        return len(self.values) == len(self.cells)

    @property
    def counts_rows(self) -> bool:
        return counts_up(self.cells, 0) or counts_up(self.cells, 1)

    @property
    def is_row_names(self) -> bool:
        """R and pandas leave its name blank, or else call it `index` or `Unnamed: 0`."""
        return self.name == "" or bool(re.fullmatch(r"#|index|Unnamed: [\d.]+", self.name or ""))

    @property
    def is_named_id(self) -> bool:
        return self.is_row_names or self.is_named(_ID_NAMES)

    @property
    def is_id(self) -> bool:
        """Also pipe_id and pipeID, but not grid."""
        ends_in_id = re.search(r"[\W_](id|Id|ID)$|[a-z]I[dD]$", self.name or "")
        return bool(self.is_named_id or ends_in_id or re.fullmatch(_OTHER_IDS, plain(self.title)))

    @property
    def is_named_weight(self) -> bool:
        return self.is_named(" ".join(_WEIGHT_NAMES))

    @property
    def is_named_measure(self) -> bool:
        return self.is_named_weight or self.is_named(_OTHER_MEASURES)

    @property
    def is_arrow(self) -> bool:
        """As in `a -> b`."""
        return self.place == 1 and self.values in ({"-"}, {"--"}, {"->"}, {"<->"}, {"→"}, {"=>"})

    def shares_values(self, other: "Column") -> bool:
        return not self.values.isdisjoint(other.values)

    def is_named(self, names: str) -> bool:
        return plain(self.name or "") in names.split()


def find_column(source: Source, option: str, columns: Sequence[Column]) -> Column | None:
    """The column that the option `source`, `target` or `weight` asks for, if it asks for one."""
    wanted = getattr(source.options, option)
    return None if wanted is None else column_named(source, option, wanted, columns)


def column_named(
    source: Source, option: str, wanted: str | int, columns: Sequence[Column]
) -> Column | None:
    is_place = is_count(str(wanted)) and 1 <= int(wanted) <= len(columns)
    for spelling in (str, plain) if isinstance(wanted, str) or not is_place else ():
        found = [c for c in columns if c.name and spelling(c.name) == spelling(str(wanted))]
        if len(found) > 1:
            raise source.error(f"two columns are named {wanted!r}; give --{option} a number")
        if found:
            return found[0]
    if is_place:
        return columns[int(wanted) - 1]
    if (option, wanted) == ("weight", UNWEIGHTED):
        return None
    known = ", ".join(repr(c.name) for c in columns if c.name) or f"{len(columns)} with no names"
    role = "coordinate" if option == "columns" else option
    raise source.error(f"there is no {role} column {wanted!r}; it has {known}")


def choose_weight(source: Source, spare: Sequence[Column]) -> Column | None:
    """The weight among the columns that are not ends, where no option names it."""
    tiers = [[c for c in spare if c.is_named(names)] for names in _WEIGHT_NAMES]
    tiers[-1] = [column for column in tiers[-1] if any(map(is_numeric, column.cells))]
    numeric = [c for c in spare if c.is_numeric and not c.is_id]
    candidates = next(filter(None, tiers), numeric)
    if len(candidates) > 1:
        listed = ", ".join(repr(column.title) for column in candidates)
        raise source.error(
            f"no one column is named as the weight; choose among {listed} "
            f"with --weight COLUMN, or use --weight {UNWEIGHTED}"
        )
    if not candidates:
        _note_unused_weights(source, spare)
        return None
    (weight,) = candidates
    may_be_id = weight.counts_rows and (len(weight.cells) > 3 or weight.place == 0)
    if re.search("(index|idx|key|code|identifier)$", plain(weight.title)):
        may_be_id |= weight.is_distinct and not weight.has_fractions
    if (may_be_id and not weight.is_named_measure) or weight.is_named(_DOUBTFUL_WEIGHTS):
        source.note(f"{weight} was read as the weight; if not, use --weight {UNWEIGHTED}")
    return weight


def _note_unused_weights(source: Source, spare: Sequence[Column]) -> None:
    for column in spare:
        has_numbers = any(map(resembles_number, column.cells))
        if column.is_named_measure or (has_numbers and not column.is_id):
            source.note(
                f"every weight is 1, since {column} is not plain numbers; "
                f"mend it, or use --weight {UNWEIGHTED}"
            )
            return
