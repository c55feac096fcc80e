"""The pace of a mesh, whichever form it has."""

from .folded.pace import FoldedPace
from .mesh.config import Config
from .mesh.pace import PLAIN, Pace


def pace_of(config: Config) -> Pace:
    return FoldedPace(config) if config.fold > 1 else PLAIN
