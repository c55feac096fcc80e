"""What GraphML and GEXF share: XML, an element at a time, with line numbers and no entities."""

from xml.parsers import expat

from ...graph import Graph
from ..builder import Builder
from ..source import Source
from .attributes import finish, note_undeclared


class Document:
    """A subclass gives `start` and `end`. A KeyError in `start` is a missing XML attribute."""

    def __init__(self, source: Source) -> None:
        self.source, self.graphs = source, 0
        self.labels: dict[str, str] = {}  # of the nodes, by their ids
        self.edges: list[tuple[str, str, dict[str, str], int]] = []
        self.titles: dict[str, str] = {}  # of the edges' attributes, by their ids
        self.defaults: dict[str, str] = {}
        self.texts: set[str] = set()
        self._open: list[tuple[str, dict[str, str]]] = [("", {})]
        self._text: list[str] = []
        self._parser = parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text.append
        parser.EntityDeclHandler = lambda *_: self.refuse("XML entity declarations are not allowed")
        text = source.text.lstrip()
        source.room.check_edges(text.count("<edge "))
        self._skipped_lines = source.text.count("\n", 0, len(source.text) - len(text))
        try:
            parser.Parse(text, True)
        except expat.ExpatError as error:
            cause = f"not well-formed XML: {expat.ErrorString(error.code)}"
            raise source.error(cause, error.lineno + self._skipped_lines) from None

    def start(self, parent: str, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, parent: str, tag: str, attributes: dict[str, str], text: str) -> None:
        raise NotImplementedError

    def graph(self, format: str) -> Graph:
        if self.graphs != 1:
            raise self.source.error(f"expected one {format} graph, but found {self.graphs}")
        builder = Builder(self.source, self.labels)
        edges = [(u, v, self.defaults | data, line) for u, v, data, line in self.edges]
        note_undeclared(builder, edges)
        return finish(builder, edges, self.texts)

    def add_edge(self, attributes: dict[str, str]) -> None:
        own = {"weight": attributes["weight"].strip()} if "weight" in attributes else {}
        self.edges.append((attributes["source"], attributes["target"], own, self.line))

    def set_default(self, text: str) -> None:
        """Of the attribute whose declaration is open."""
        key = self._open[-1][1]  # in GraphML, one for nodes may have the id of one for edges
        title = self.titles.get(key.get("id", ""))
        if title and key.get("for", "all") in ("edge", "all"):
            self.defaults[title] = text

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped_lines

    def refuse(self, cause: str) -> None:
        raise self.source.error(cause, self.line)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        self._text.clear()
        try:
            self.start(self._open[-1][0], tag, attributes)
        except KeyError as missing:
            self.refuse(f"<{tag}> has no {missing}")
        self._open.append((tag, attributes))

    def _end(self, _: str) -> None:
        tag, attributes = self._open.pop()
        self.end(self._open[-1][0], tag, attributes, "".join(self._text).strip())
        self._text.clear()
