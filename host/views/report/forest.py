"""The report of a forest algorithm."""

from pathlib import Path

import numpy as np

from ....golden.sorting import Numbers
from ...graph import Graph
from ...input import weights
from ...solving.result import Result
from ...solving.simulation import Recorded
from ...words import count
from .chapters import tell
from .outline import introduction, outline
from .page import Page
from .scene import Scene
from .story import Story


def write_forest_report(
    path: Path, title: str, run: Recorded, graph: Graph, result: Result, edges: Numbers
) -> None:
    """`edges` are the positions in the graph of those in the run's packet."""
    page = Page(run)
    scene = Scene(page, graph, edges, np.isin(edges, result.forest_indices))
    tell(story := Story(page, scene, result.maximum))
    drawing, notes = scene.drawing(), []
    if len(drawing["edges"]) < len(edges):
        notes.append(
            f"The graph is sampled: {len(drawing['edges']):,} of {len(edges):,} edges are drawn, "
            "but the counts are of all."
        )
    summary = (
        f"{count(result.vertices, 'vertex')}, {count(result.edges, 'edge')}, "
        f"{count(result.components, 'component')}. The {'maximum ' * result.maximum}forest weighs "
        f"{weights.text(result.weight)}. With --algorithm {result.method}, the "
        f"{run.program.title} found it in {result.cycles.compute:,} clock cycles, not "
        "counting load and unload."
    )
    if result.batches > 1:
        summary += (
            f" It took {result.batches} batches. The frames are of the last alone, whose input is "
            "the forest so far and the last edges."
        )
    page.write(
        path,
        notes,
        title=title,
        summary=summary,
        introduction=introduction(result.method, run.program.config.shape, result.maximum),
        outline=outline(result.method, result.maximum, story.took_ring),
        **drawing,
    )
