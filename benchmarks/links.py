"""What wider links cost and gain, for docs/performance.md."""

from dataclasses import replace

from matplotlib.figure import Figure
from publishing import COLOURS, DOCS, publish, table

from meshforest import Config, forest_program
from meshforest.hdl.mesh.config import LINK_WORDS
from meshforest.synth.area import measure_areas

SIDES = (16, 256)
ALGORITHMS = ("stout", "pipeline")


def point(algorithm: str, config: Config) -> tuple[int, int, int]:
    """A PE's LUT sites and flip-flops, and the worst case."""
    program = forest_program(config, algorithm)
    # A large mesh is too slow to synthesise, but its PE is that of a small one with its words.
    small = replace(config, side=min(SIDES), tile=0, registers=program.registers)
    luts, flip_flops, _ = measure_areas(forest_program(small, algorithm))["pe"]
    return luts, flip_flops, program.worst_case


def main() -> None:
    figure, rows = Figure(figsize=(9, 3.8), layout="constrained"), []
    for axes, side in zip(figure.subplots(1, len(SIDES)), SIDES, strict=True):
        for algorithm, colour in zip(ALGORITHMS, COLOURS[4::-4], strict=True):
            points = {k: point(algorithm, Config(side=side, link_words=k)) for k in LINK_WORDS}
            luts, _, cycles = zip(*points.values(), strict=True)
            axes.plot(luts, cycles, "o-", color=colour, label=algorithm)
            for k, (lut, flip_flops, count) in points.items():
                axes.annotate(str(k), (lut, count), (4, 4), textcoords="offset points")
                figures = [f"{lut} / {flip_flops}", f"{count:,}", f"{lut * count / 1e6:,.1f}"]
                rows.append([f"`{algorithm}`", side, k, *figures])
        axes.set(title=f"Side {side}", xlabel="LUT sites in a PE", ylabel="worst-case cycles")
        axes.set_ylim(0, axes.get_ylim()[1] * 1.05)
        axes.grid(alpha=0.3)
        axes.legend(title="numbers: link words")
    figure.savefig(DOCS / "images/links.png", dpi=90)
    header = ["Algorithm", "Side", "Link words", "PE: LUT sites / flip-flops", "Cycles"]
    publish("performance.md", "links", table([*header, "LUT sites × cycles, millions"], rows))


if __name__ == "__main__":
    main()
