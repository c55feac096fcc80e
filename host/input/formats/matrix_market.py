"""Matrix Market. SciPy's reader would round weights to doubles, and names no lines."""

from collections.abc import Iterator

from ...graph import Graph
from ..builder import Builder
from ..source import Source
from ..tables.matrix_shape import is_zero

_KINDS = (
    ("coordinate", "array"),
    ("pattern", "integer", "unsigned-integer", "real", "double"),
    ("general", "symmetric", "skew-symmetric"),
)


def read(source: Source) -> Graph:
    banners = (numbered for numbered in source.lines() if "matrixmarket" in numbered[1].lower())
    line, banner = next(banners, (1, ""))
    kind = banner.lower().split()[2:5]
    if len(kind) != 3 or any(word not in known for word, known in zip(kind, _KINDS, strict=True)):
        raise source.error(
            "expected `%%MatrixMarket matrix`, and a pattern, integer or real kind", line
        )
    layout, field, symmetry = kind

    builder, rows = Builder(source), ((n, text.split()) for n, text in source.content("%"))
    line, size = next(rows, (line, []))
    if len(size) != (3 if layout == "coordinate" else 2):
        raise source.error(
            "expected the numbers of rows and columns, and of entries if sparse", line
        )
    vertices, columns = (builder.count(text, "vertices", line) for text in size[:2])
    if vertices != columns:
        raise source.error(f"a {vertices}×{columns} matrix is not square, so it is no graph", line)
    if layout == "array":
        lower = vertices * (vertices + (1 if symmetry == "symmetric" else -1)) // 2
        declared = vertices**2 if symmetry == "general" else lower
        places = zip(rows, _dense_places(vertices, symmetry), strict=False)
        entries = ((n, [*place, *words]) for (n, words), place in places if not is_zero(words[0]))
    else:
        declared, entries = builder.count(size[2], "edges", line), rows
    builder.expect(declared, sum(1 for _ in source.content("%")) - 1, "entries", line)

    for line, words in entries:
        if len(words) != (2 if field == "pattern" else 3):
            raise source.error(f"{len(words)} fields do not make a {field} entry", line)
        u, v = (builder.vertex(word, vertices, line) for word in words[:2])
        weight = "".join(words[2:])
        builder.add(u, v, weight, line)
        if symmetry == "skew-symmetric" and weight:
            builder.add(v, u, weight[1:] if weight[0] == "-" else "-" + weight.lstrip("+"), line)
    return builder.finish(range(1, vertices + 1))


def _dense_places(size: int, symmetry: str) -> Iterator[tuple[str, str]]:
    for column in range(1, size + 1):
        first = {"general": 1, "symmetric": column}.get(symmetry, column + 1)
        yield from ((str(row), str(column)) for row in range(first, size + 1))
