"""Whether the answer of a forest core is right, with the freedom that its data sheet gives it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, NoReturn, SupportsIndex, SupportsInt

from .manifest import Manifest, Record, Source, expect

Edge = tuple[int, int, int]


class Answer(NamedTuple):
    """What a core gave for one packet."""

    records: list[Record]  # without those that answer filler; none if there is an error
    error: str | None  # "TOO_MANY", "OUT_OF_RANGE", or "RESET" if a reset cut the packet off
    beats: list[int]  # each `tdata`
    cycles: int  # from the packet's first beat on offer to the answer's last beat out

    def __repr__(self) -> str:
        first = f", the first {self.records[0]}" if self.records else ""
        outcome = f"error {self.error}" if self.error else f"{len(self.records):,} records{first}"
        return f"<Answer after {self.cycles:,} cycles: {outcome}>"


def check_forest(manifest: Source, edges: Iterable[Any], answer: Answer | Iterable[Any]) -> None:
    """Raises an `AssertionError` that names the first wrong record.

    The answer is a driver's, or its records as dicts, or its beats as numbers.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    core = Manifest(manifest)
    if not core.finds_forest:
        raise ValueError(f"this core runs a {core.stated['program']} program, and finds no forest")
    expect("edges", edges, Iterable, "a list of (u, v, weight)")
    expect("answer", answer, Iterable, "a driver's answer, or a list of records or of beats")
    if isinstance(answer, Answer) and answer.error:
        raise AssertionError(f"the core answered with the error {answer.error}")
    graph = [tuple(core.input.unpack(core.input.pack(edge)).values()) for edge in edges]
    records = list(answer.records if isinstance(answer, Answer) else answer)
    if not all(isinstance(record, Mapping) for record in records):
        for beat in records:
            expect("each of answer", beat, SupportsInt | SupportsIndex, "a dict or a number")
        records = [core.output.unpack(each) for each in core.output.split(map(int, records))]
    if core.cells:
        _check_by_vertex(graph, records, is_free=bool(core.banks))
    else:
        with_filler = len(graph) + -len(graph) % core.output.records
        _check_by_edge(graph, records[: len(graph)] if len(records) == with_filler else records)


def _check_by_edge(edges: Sequence[Any], records: Sequence[Any]) -> None:
    """Any one vertex of a component may be its label."""
    (forest, lowest), labels = _kruskal(edges), {}
    if len(records) != len(edges):
        raise AssertionError(f"the answer has {len(records)} records for {len(edges)} edges")
    for place, (edge, record) in enumerate(zip(edges, records, strict=True)):
        component, label = lowest[edge[0]], record["label"]
        if record["in_forest"] != (place in forest):
            _wrong(
                place,
                record,
                f"the edge {edge} is {'' if place in forest else 'not '}in the forest",
            )
        if lowest.get(label) != component:
            _wrong(place, record, f"the label is not in the component of the edge {edge}")
        if labels.setdefault(component, label) != label:
            _wrong(
                place, record, f"an earlier edge of its component has the label {labels[component]}"
            )


def _check_by_vertex(edges: Sequence[Any], records: Sequence[Any], is_free: bool) -> None:
    """With banks, the order is free but for vertex 0, and so is the choice of a label."""
    (forest, lowest), labels, seen = _kruskal(edges), {}, set()
    vertices = max(lowest, default=0) + 1
    if len(records) != vertices:
        raise AssertionError(f"the answer has {len(records)} records for {vertices} vertices")
    for place, record in enumerate(records):
        vertex, label, position = record["vertex"], record["label"], record["position"]
        component, due = lowest.get(vertex, vertex), vertices - 1 - place
        if vertex != due and not (is_free and due and 0 < vertex < vertices):
            _wrong(
                place,
                record,
                f"expected vertex {f'1 to {vertices - 1}' if is_free and due else due}",
            )
        if vertex in seen:
            _wrong(place, record, "this vertex was answered before")
        seen.add(vertex)
        if lowest.get(label, label) != component:
            _wrong(place, record, "the label is not in the vertex's component")
        if label != labels.setdefault(component, label if is_free else component):
            _wrong(place, record, f"the label of its component is {labels[component]}")
        if record["in_forest"] != (vertex != label):
            _wrong(place, record, "every vertex holds an edge, except the label of its component")
        if not record["in_forest"]:
            if position or record["weight"]:
                _wrong(place, record, "with no edge, position and weight are 0")
        elif position not in forest:
            _wrong(place, record, f"edge {position} is not in the forest, or was given before")
        elif (lowest[edges[position][0]], edges[position][2]) != (component, record["weight"]):
            _wrong(place, record, f"the edge {edges[position]} has another component or weight")
        else:
            forest.remove(position)


def _kruskal(edges: Sequence[Any]) -> tuple[set[int], dict[int, int]]:
    """The positions of the forest's edges, and the lowest vertex of each vertex's component."""
    parent, forest = {vertex: vertex for edge in edges for vertex in edge[:2]}, set()

    def root(vertex: int) -> int:
        while parent[vertex] != vertex:
            parent[vertex] = parent[parent[vertex]]
            vertex = parent[vertex]
        return vertex

    for place in sorted(range(len(edges)), key=lambda place: edges[place][2]):
        low, high = sorted(map(root, edges[place][:2]))
        if low != high:
            parent[high] = low
            forest.add(place)
    return forest, {vertex: root(vertex) for vertex in parent}


def _wrong(place: int, record: Any, cause: str) -> NoReturn:
    __tracebackhide__ = True
    raise AssertionError(f"record {place} is wrong: {cause}; the core gave {dict(record)}")
