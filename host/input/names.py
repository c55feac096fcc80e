"""One vertex stays one, however a table spells its name."""

import re
import unicodedata
from collections.abc import Hashable
from decimal import Decimal

from .builder import Builder
from .cells import is_missing

_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,2})?")
_PLAIN_WHOLES = re.compile(r"(?:(?:0|-?[1-9][0-9]*+)\n)*+")
_PADDED = re.compile(r"[+-]?0[0-9]")
# Of `(1, 2)`, `[1, 2]` or `1: 2 3`.
_LEFT_OVER = re.compile(r"^(?:[(\[][^)\]\n]*+|[^:\n]++:)$", re.MULTILINE)
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u2060\ufeff\xad"))


def unify_names(builder: Builder) -> None:
    """For formats in which a vertex is known only by its name on an edge."""
    texts = [name for name in builder.numbers if isinstance(name, str)]
    joined = "\n".join(texts)
    if not texts or (len(texts) == len(builder.numbers) and _PLAIN_WHOLES.fullmatch(joined + "\n")):
        return  # the usual cases, in which no two names can be one
    if not joined.isascii():
        first: dict[str, str] = {}
        builder.rename({name: first.setdefault(_as_seen(name), name) for name in texts})
    _merge_whole_numbers(builder)
    _note_missing(builder)
    if found := _LEFT_OVER.search(joined):
        builder.source.note(f"{found[0]!r} was read as a vertex, punctuation and all")
    _note_near_twins(builder)


def _as_seen(name: str) -> str:
    """The same for accents composed or not, and for spaces that look like any other."""
    visible = unicodedata.normalize("NFC", name.translate(_INVISIBLE))
    return re.sub(r"[^\S\t\n]", " ", re.sub(r"^[^\S ]+|[^\S ]+$", "", visible))


def _merge_whole_numbers(builder: Builder) -> None:
    """Where every id is a whole number, 2.0 and 2e+00 are 2. A leading zero is part of a name."""
    whole = {}
    for name in builder.numbers:
        value = _value(name)
        if not isinstance(name, str) or value is None or value != int(value):
            return
        whole[name] = name if _PADDED.match(name) else str(int(value))
    if len(set(whole.values())) < len(whole):
        builder.rename(whole)


def _note_missing(builder: Builder) -> None:
    for name in builder.numbers:
        if isinstance(name, str) and is_missing(name):
            doubt = f"{name!r} was read as a vertex; if it means a missing one, remove its rows"
            builder.source.note(doubt, builder.line_of(name))
            return


def _note_near_twins(builder: Builder) -> None:
    """Names that are equal as numbers, or that differ only in case, width or spacing."""
    seen: dict[Hashable, Hashable] = {}
    for name in builder.numbers:
        number = _value(folded := _folded(name) if isinstance(name, str) else name)
        if (twin := seen.setdefault(folded if number is None else number, name)) is not name:
            doubt = f"{twin!r} and {name!r} were read as two vertices; if they are one"
            builder.source.note(f"{doubt}, spell it one way", builder.line_of(name))
            return


def _folded(name: str) -> str:
    """A gap between digits stays, since `1 11` is not `11 1`."""
    text = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
    return re.sub(r"(?<!\d) | (?!\d)", "", text) if " " in text else text


def _value(name: Hashable) -> Decimal | None:
    text = str(name) if isinstance(name, str | int | float) else ""
    return Decimal(text.replace(",", ".")) if len(text) < 99 and _NUMBER.fullmatch(text) else None
