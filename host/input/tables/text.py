"""Text as a table: its separator, quotes and comments."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from heapq import merge
from itertools import chain, islice, repeat, takewhile

from ...limits import SAMPLE
from ..cells import is_numeric
from ..source import Source
from .ruled import remove_rules
from .table import Table

# A spreadsheet runs such a cell, so writers put an apostrophe before it.
FORMULA = re.compile(r"'*[=+\-@\t\r]")
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\{.*\}|\S+)')
_SIMPLY_QUOTED = re.compile(r'(?:[^"]*+(?<=\n)"[^"\n]++"(?=\n))*+[^"]*+')
_NEEDS_CARE = ("\n\n", "\n ", " \n", *"\"'#%{")
_TAG = re.compile(r"#\w")
_Lines = Iterable[tuple[int, str]]
_Rows = Iterator[tuple[int, list[str]]]


def split_text(source: Source, choose: Callable[[list[str]], str | None] | None = None) -> Table:
    """`choose` finds the separator from a sample of the lines, in place of `find_separator`."""
    choose, (bar, is_headed) = choose or find_separator, remove_rules(source)
    sample = list(islice(source.content(), SAMPLE))
    stated = re.fullmatch(r'"?sep=(.)"?', sample[0][1].strip(" ")) if sample else None
    source.separator = stated[1] if stated else bar or choose([text for _, text in sample])
    sample = sample[bool(stated) :]
    tagged = _tagged_rows(source, sample) if sample else []

    def rows() -> _Rows:
        if not (tagged or stated):
            return chain.from_iterable(_split_in_bulk(source))
        return _split(source, islice(merge(source.content(), tagged), bool(stated), None))

    start = min([*sample[:1], *tagged[:1]], default=(0, ""))[0]
    above = [text for _, text in takewhile(lambda line: line[0] < start, source.content(""))]
    remarks = _split(source, [(0, text.lstrip("#% \t")) for text in above[-1:]], strict=False)
    is_quoted = all(text.startswith('"') for _, text in sample)
    has_header, remark = is_headed and not source.options.header, next(remarks, (0, []))[1]
    return Table(rows, has_header=has_header, remark=remark, quotes_first_column=is_quoted)


def _tagged_rows(source: Source, sample: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """The comments that are rows: where a name such as #tag stands second, it can stand first."""
    if not _TAG.search(source.text):
        return []
    _, last = next(_split(source, sample[-1:], False))
    comments = (line for line in source.lines() if _TAG.match(line[1]))
    alike = [line for line in comments if len(next(_split(source, [line], False))[1]) == len(last)]
    lines = (line for line in source.content() if "#" in line[1]) if alike else ()
    if any(_TAG.match(cells[1]) for _, cells in _split(source, lines, False) if cells[1:]):
        return alike
    if source.separator and alike and alike[-1] > sample[0]:
        doubt = "this was skipped as a comment; if it is a row, put its first cell in quotes"
        source.note(doubt, alike[-1][0])
    return []


def find_separator(sample: list[str]) -> str | None:
    """None stands for any run of white space."""
    bare = [re.sub(r'"[^"]*"|\{.*\}|\s[#%]\s.*', "x", text).strip(" ") for text in sample]
    bare = [text for text in bare if re.search(r"[\s,;|]", text)]  # a lone cell says nothing
    for delimiter in "\t;,":
        split = [text for text in bare if delimiter in text]
        if 2 * len(split) < len(bare) and not (bare and delimiter in bare[-1] and len(bare) < 8):
            continue
        words = [text.split() for text in split]
        if delimiter == "," and all(
            len(row) > 2 and "," not in row[0] + row[1] and is_numeric(row[2]) for row in words
        ):
            return None  # the commas are in the weights
        if delimiter == "\t":
            cells = [cell.split() for text in split for cell in text.split("\t")]
            spaced = [cell for cell in cells if len(cell) > 1]
            aligned = len({len(row) for row in words}) == 1
            if (
                (aligned or spaced)
                and all(all(map(is_numeric, cell)) for cell in spaced)
                and not any(t[0] == "\t" for t in split)
            ):
                return None  # tabs only line things up, or are mixed with spaces
        return delimiter
    # A name may hold a bar, so it separates only where white space does not.
    spaced = [text for text in bare if " " in text and " " in bare[0]]
    is_barred = all("|" in text for text in bare) and all("|" in text.split() for text in spaced)
    return "|" if bare and is_barred else None


def _split_in_bulk(source: Source) -> Iterator[_Rows]:
    """What `_split` gives, but several times as fast for the pieces that need only be cut up."""
    separator, pieces = source.separator, source.pieces()
    for first, whole in pieces:
        text = whole
        cells = "\n" + text.replace(separator or " ", "\n") + "\n"
        cells = cells if separator else cells.replace("\t", "\n")
        if '"' in text and _SIMPLY_QUOTED.fullmatch(cells):
            text, cells = text.replace('"', ""), cells.replace('"', "")
        if cells.replace("\n", "").isprintable() and not any(mark in cells for mark in _NEEDS_CARE):
            yield enumerate(map(str.split, text.split("\n"), repeat(separator)), first)
        else:  # a quote may close in any later piece
            rest = chain([(first, whole)], pieces if '"' in whole else ())
            yield _split(source, source.content(pieces=rest))


def _split(source: Source, lines: _Lines, strict: bool = True) -> _Rows:
    separator, lines = source.separator, iter(lines)
    for number, text in lines:
        if separator is None:
            is_plain = not ('"' in text or "{" in text or "#" in text or "%" in text)
            yield number, text.split() if is_plain else _words(text)
            continue
        cells = text.split(separator)
        if '"' in text:
            # A quoted cell may go on in the lines below.
            rest = (text + "\n" for _, text in chain([(number, text)], lines if strict else ()))
            try:
                cells = next(csv.reader(rest, delimiter=separator, skipinitialspace=True))
            except csv.Error as error:
                raise source.error(error, number) from None
            if strict and cells[-1].endswith("\n") and next(rest, None) is None:
                raise source.error("a quote is not closed", number)
        cells = list(map(str.strip, cells))
        if "'" in text:
            cells = [
                cell[1:] if cell[:1] == "'" and FORMULA.match(cell) else cell for cell in cells
            ]
        yield number, cells


def _words(text: str) -> list[str]:
    """With quotes, NetworkX's braces, and a comment after the two ends."""
    words = [quoted or bare for quoted, bare in _WORD.findall(text)]
    remarks = (place for place, word in enumerate(words) if place > 1 and word[:1] in ("#", "%"))
    return words[: next(remarks, None)]
