"""Draw where the cycles, the movement and the area go: `python cost_figures.py [FOLDER]`."""

import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from meshforest import Config, forest_program, synthesise

folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
SIDES, LINK_WORDS = [4, 16, 64, 256, 1024], [1, 2, 4]
COLOURS = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9"]


def panels(count):
    return Figure(figsize=(5 + 2 * count, 3.6), layout="constrained").subplots(1, count)


def stack(axes, bars):
    """`bars` gives each bar's name the heights of its parts."""
    bottom = np.zeros(len(bars))
    for part, colour in zip(next(iter(bars.values())), COLOURS, strict=False):
        heights, label = [bar[part] for bar in bars.values()], part.replace("_", " ")
        axes.bar(list(map(str, bars)), heights, bottom=bottom, color=colour, label=label)
        bottom += heights


def save(axes, name, reverse=True):
    axes.figure.legend(loc="outside right center", reverse=reverse)
    axes.figure.savefig(folder / name, dpi=100)
    print("wrote", folder / name)


axes = panels(1)
routines = {side: forest_program(Config(side=side), "stout").routines for side in SIDES}
stack(axes, {side: {k: n / side for k, n in routines[side].items()} for side in SIDES})
axes.set(title="Cycles of stout", xlabel="side", ylabel="worst-case cycles ÷ side")
save(axes, "routines.png")

(whole, scaled), edges = panels(2), np.array(SIDES, float) ** 2
for method, colour in zip(["boruvka", "hybrid", "stout", "pipeline"], COLOURS, strict=False):
    activities = [forest_program(Config(side=side), method).activity for side in SIDES]
    hops = [sum(phase["word_hops"] for phase in activity.values()) for activity in activities]
    whole.loglog(edges, hops, ".-", color=colour, label=method)
    scaled.semilogx(edges, hops / edges**1.5, ".-", color=colour)
whole.loglog(edges, edges**1.5, "k--", label="$n^{1.5}$")
whole.set(title="Movement in the worst case", xlabel="edges, n", ylabel="word hops")
scaled.set(title="The same, over $n^{1.5}$", xlabel="edges, n", ylabel="word hops ÷ $n^{1.5}$")
save(whole, "movement.png", reverse=False)

axes = panels(1)
programs = {k: forest_program(Config(side=16, link_words=k), "stout") for k in LINK_WORDS}
parts = {k: synthesise(program, pe_only=True)["pe_parts"] for k, program in programs.items()}
stack(axes, {k: {name: area["luts"] for name, area in parts[k].items()} for k in LINK_WORDS})
axes.set(title="A PE of stout at side 16", xlabel="words in a link", ylabel="ECP5 LUT sites")
save(axes, "pe_parts.png")
