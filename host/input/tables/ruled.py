"""Tables that are drawn for the eye, as in Markdown and by SQL tools."""

import re
from itertools import islice

from ..source import Source

_BAR = re.compile(r"[|│┃║┆]")
_GAP = re.compile(r"(?<=[^\s|])  +(?=[^\s|])")
# Single dashes are a row of a matrix, unless they stand in Markdown's borders.
_RULE = re.compile(r"(?=.*(--|==|:-|-:|[─━═])|\s*\| ?-)[-=+:|,;\s─-╿]+")
_FOOTER = re.compile(r"\n(\(\d+ rows?( \w+)?\)|\d+ rows? (in set|selected).*)\s*(Time.*\s*)?\Z")


def remove_rules(source: Source) -> tuple[str | None, bool]:
    """Lines keep their numbers. Gives any separator, and whether a rule marks a header."""
    if footer := _FOOTER.search(source.text, len(source.text) - 200):
        source.text = source.text[: footer.start() + 1]
    top = [text for _, text in islice(source.content(), 8)]
    if not (rules := list(filter(_RULE.fullmatch, top))):
        return None, False
    source.text = "".join(f"{_undrawn(text)}\n" for _, text in source.lines())
    # Columns that stand two spaces apart, as sqlite3 sets them, may hold names with one space.
    is_spaced = _GAP.search(rules[0]) and len({len(_GAP.findall(text)) for text in top}) == 1
    source.text = _GAP.sub("|", source.text) if is_spaced else source.text
    first, second, third, *rest = [*top[top[0] in rules :], "", "", ""]
    if _BAR.search(first) and second not in rules and third in rules and any(rest):
        source.note("two rows stand above the rule; if the second is part of the header, remove it")
    # A title has a single stroke under it, and a grid has the same rule under every row.
    has_strokes = second in rules and len(re.findall("[-=─━═]+", second)) > 1
    is_headed = has_strokes and second not in rest[:-4] and re.search(r"\w", first) and third
    return "|" if is_spaced or any(map(_BAR.search, top)) else None, bool(is_headed)


def _undrawn(text: str) -> str:
    text = "" if _RULE.fullmatch(text) else _BAR.sub("|", text)
    text = re.sub(r"^\|(.*?)\|?\s*$", r" \1", text)
    return re.sub(r"^ +([#%][^|]*)(?=\|)", r'"\1"', text)  # a cell, and no comment
