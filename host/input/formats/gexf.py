"""GEXF, Gephi's format."""

from ...graph import Graph
from ..source import Source
from .attributes import unique_names
from .markup import Document

_NUMBERS = ("integer", "long", "float", "double", "short", "byte", "bigdecimal", "biginteger")


def read(source: Source) -> Graph:
    document = _Gexf(source)
    document.texts.add("networkx_key")  # it numbers parallel edges
    if not document.is_asked_for and any("weight" in data for _, _, data, _ in document.edges):
        document.defaults.setdefault("weight", "1")  # Gephi leaves out a weight of 1
    graph = document.graph("GEXF")
    labels = {str(node): document.labels.get(str(node), str(node)) for node in graph.names}
    graph.names = list(unique_names(labels, source).values())
    return graph


class _Gexf(Document):
    hidden = ""  # the title of an attribute that an edge's own `weight` would hide
    _in_edge = _in_edge_attributes = False

    @property
    def is_asked_for(self) -> bool:
        return self.hidden == self.source.options.weight

    def start(self, parent: str, tag: str, attributes: dict[str, str]) -> None:
        if (parent, tag) == ("gexf", "graph"):
            self.graphs += 1
        elif tag == "attributes":
            self._in_edge_attributes = attributes.get("class") == "edge"
        elif tag == "attribute" and self._in_edge_attributes:
            if (title := attributes.get("title", attributes["id"])) in ("Weight", "weight"):
                self.hidden, title = title, "weight"
            self.titles[attributes["id"]] = title
            if attributes.get("type", "").lower() not in _NUMBERS:
                self.texts.add(title)
        elif (parent, tag) == ("nodes", "node"):
            self.labels[attributes["id"]] = attributes.get("label") or attributes["id"]
        elif (parent, tag) == ("edges", "edge"):
            if self.is_asked_for:
                attributes.pop("weight", None)
            self.add_edge(attributes)
            self._in_edge = True
        elif tag == "attvalue" and self._in_edge:
            key = attributes.get("id") or attributes["for"]
            title, value = self.titles.get(key, key), attributes["value"].strip()
            if self.edges[-1][2].setdefault(title, value) != value and title not in self.texts:
                doubt = f"an edge has several values of {title!r}, and the first was read"
                if title == "weight" and self.hidden and not self.is_asked_for:
                    doubt += f"; for its attribute, use --weight {self.hidden}"
                if not any(doubt in note for note in self.source.notes):
                    self.source.note(doubt, self.line)

    def end(self, parent: str, tag: str, attributes: dict[str, str], text: str) -> None:
        if tag == "edge":
            self._in_edge = False
        elif (parent, tag) == ("attribute", "default") and self._in_edge_attributes:
            self.set_default(text)
