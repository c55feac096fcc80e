"""GraphML. NetworkX's reader would lose the order of edges, defaults, and exact weights."""

from ...graph import Graph
from ..source import Source
from .markup import Document


def read(source: Source) -> Graph:
    return _GraphML(source).graph("GraphML")


class _GraphML(Document):
    def start(self, parent: str, tag: str, attributes: dict[str, str]) -> None:
        if tag == "key" and attributes.get("for", "all") in ("edge", "all"):
            name = self.titles[attributes["id"]] = attributes.get("attr.name", attributes["id"])
            if attributes.get("attr.type") in ("string", "boolean"):
                self.texts.add(name)
        elif (parent, tag) == ("graphml", "graph"):
            self.graphs += 1
        elif (parent, tag) == ("graph", "node"):
            self.labels[attributes["id"]] = attributes["id"]
        elif (parent, tag) == ("graph", "edge"):
            self.add_edge(attributes)
        elif tag == "hyperedge":
            self.refuse("hyperedges are not supported")

    def end(self, parent: str, tag: str, attributes: dict[str, str], text: str) -> None:
        if (parent, tag) == ("key", "default"):
            self.set_default(text)
        elif (parent, tag) == ("edge", "data") and text and self.edges:
            key = attributes.get("key", "")
            self.edges[-1][2][self.titles.get(key, key)] = text
