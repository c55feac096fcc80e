"""Cycles ÷ side against the side, for docs/performance.md. Takes about half an hour."""

from collections.abc import Callable
from functools import cache

from matplotlib.figure import Figure
from publishing import COLOURS, DOCS, publish, table

from meshforest import Config, Program, forest_program
from meshforest.hdl.mesh.config import LINK_WORDS
from meshforest.hdl.mesh.microcode.algorithms.costs import Costs
from meshforest.hdl.mesh.microcode.algorithms.programs import sort_program
from meshforest.sim.emulator import machine as emulator

MAX_SIMULATED_PES = 128**2
EXPONENTS = {2: [*range(1, 13), 18, 24, 30], 3: [*range(1, 11), 12, 18, 24, 30]}
# Each column's algorithm, base side and link words.
COLUMNS = {
    "pipeline": ("pipeline", 0, 1),
    "boruvka": ("boruvka", 0, 1),
    "hybrid": ("hybrid", 0, 1),
    "stout, base side 1": ("stout", 1, 1),
    "stout": ("stout", 0, 1),
    "stout, 2 link words": ("stout", 0, 2),
    "stout, 4 link words": ("stout", 0, 4),
}


def is_simulated(exponent: int, dims: int) -> bool:
    return 2 ** (exponent * dims) <= MAX_SIMULATED_PES


@cache
def per_side(exponent: int, dims: int, algorithm: str, base_side: int, link_words: int) -> float:
    config = Config(side=2**exponent, dims=dims, link_words=link_words)
    program = forest_program(config, algorithm, False, base_side)
    count: Callable[[Program], int] = simulated if is_simulated(exponent, dims) else computed
    return count(program) / config.side


def simulated(program: Program) -> int:
    """With early exits off, any input takes the worst case."""
    (answer,) = emulator.run(program, [[0]])
    return answer.cycles.compute


def computed(program: Program) -> int:
    return program.worst_case


def side_text(exponent: int) -> str:
    return f"{2**exponent:,}" if exponent < 15 else f"2^{exponent}"


def source(exponent: int, dims: int) -> str:
    return "simulated" if is_simulated(exponent, dims) else "computed"


def by_side(dims: int) -> str:
    def cells(k: int) -> list[str]:
        values = (per_side(k, dims, *column) for column in COLUMNS.values())
        return [f"{value:,.0f}" if value < 1e6 else f"{value:.1e}" for value in values]

    rows = [[side_text(k), source(k, dims), *cells(k)] for k in EXPONENTS[dims]]
    return table(["Side", "Source", *COLUMNS], rows)


def crossover(dims: int, link_words: int, rival: str) -> list[str]:
    def pair(k: int) -> tuple[float, ...]:
        return tuple(per_side(k, dims, name, 0, link_words) for name in ("stout", rival))

    behind = [k for k in EXPONENTS[dims] if k <= 10 and pair(k)[0] >= pair(k)[1]]
    ahead = max(behind) + 1
    figures = ("{:,.0f} against {:,.0f}".format(*pair(k)) for k in (ahead - 1, ahead))
    return [f"`{rival}`", str(dims), str(link_words), side_text(ahead), *figures]


def crossovers() -> str:
    rows = [crossover(dims, words, "pipeline") for dims in EXPONENTS for words in LINK_WORDS]
    rows += [crossover(dims, 1, rival) for rival in ("boruvka", "hybrid") for dims in EXPONENTS]
    header = ["`stout` overtakes", "Dimensions", "Link words", "At side"]
    return table([*header, "At half that side", "At that side"], rows)


def constants() -> str:
    rows = []
    for dims in EXPONENTS:
        for link_words in LINK_WORDS:
            config = Config(side=2**30, dims=dims, link_words=link_words)
            phases = forest_program(config, "stout", False, 0).phases
            step_1 = sum(phases[name] for name in ("select", "label", "contract", "check"))
            cycles = [
                sort_program(config).phases["sort"],
                Costs(config).coarsening(config.index_bits),
                step_1,
                phases["blocks"],
                phases["survivors"],
                phases["trees"] + phases["components"],
                phases["rank"] + phases["deliver"],
            ]
            rows.append([dims, link_words, *(f"{count / config.side:,.0f}" for count in cycles)])
    parts = ["Step 1", "Step 2", "Step 3", "Labels", "First and last sort"]
    return table(["Dimensions", "Link words", "Sort of 4 words", "One coarsening", *parts], rows)


def plot() -> None:
    figure = Figure(figsize=(10, 4.6), layout="constrained")
    for axes, (dims, ks) in zip(figure.subplots(1, 2, sharey=True), EXPONENTS.items(), strict=True):
        for (name, column), colour in zip(COLUMNS.items(), COLOURS, strict=True):
            values = [per_side(k, dims, *column) for k in ks]
            axes.plot(ks, values, color=colour, label=name)
            for k, value in zip(ks, values, strict=True):
                fill = colour if is_simulated(k, dims) else "white"
                axes.plot(k, value, "o", color=colour, markerfacecolor=fill, markersize=4)
        axes.set(yscale="log", ylim=(1e2, 5e4), xlabel="log2 side", title=f"{dims} dimensions")
        axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel("worst-case cycles ÷ side")
    legend = figure.axes[0].get_legend_handles_labels()
    figure.legend(*legend, loc="outside right upper", title="filled: simulated\nhollow: computed")
    figure.savefig(DOCS / "images/scaling.png", dpi=90)


if __name__ == "__main__":
    for dims in EXPONENTS:
        publish("performance.md", f"scaling-{dims}d", by_side(dims))
    publish("performance.md", "crossovers", crossovers())
    publish("performance.md", "constants", constants())
    plot()
