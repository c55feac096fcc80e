"""The frames of a forest's report. A chapter has a method for each of its microcode's marks."""

from ..story import Story
from .answer import Answer
from .coarsening import Coarsening
from .recursion import Recursion
from .ring import Ring
from .sorting import Sorting
from .tree_labeling import TreeLabeling

_CHAPTERS = Sorting, Coarsening, Recursion, Ring, TreeLabeling, Answer
_OPENERS, _CLOSERS = ("split", "gathered"), ("blocks_solved", "survivors_solved")


def tell(story: Story) -> None:
    chapters, names = (
        [chapter(story) for chapter in _CHAPTERS],
        story.page.run.program.main.mark_names,
    )
    methods = {name: getattr(c, name) for c in chapters for name in names if hasattr(c, name)}
    hidden = 0
    for (name, values), _, turns in story.page.passings(names):
        story.turn = turns[-1] if turns else 0
        if hidden or story.level.is_hidden:
            hidden += (name in _OPENERS) - (name in _CLOSERS)
            if hidden >= 0:
                continue
            hidden = 0
        methods[name](**values)
