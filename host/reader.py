"""Plain edge lists: `u v [weight]` on each line."""

import sys
from pathlib import Path

from .graph import Graph, InputError
from .weights import parse_weight


def read_graph(path: str) -> Graph:
    """Read a file, or standard input for `-`."""
    try:
        content = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
        lines = content.decode("utf-8-sig").splitlines()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise InputError(f"{path}: not UTF-8 text") from None
    graph = Graph()
    for number, line in enumerate(lines, 1):
        words = line.split()
        if not words or words[0].startswith("#"):
            continue
        try:
            if len(words) not in (2, 3):
                raise InputError(f"expected `u v [weight]`, found {len(words)} fields")
            graph.add_edge(words[0], words[1], *map(parse_weight, words[2:]))
        except InputError as error:
            raise InputError(f"{path}, line {number}: {error}") from None
    return graph
