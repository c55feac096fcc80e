"""Area, clock and latency for docs/core.md. The clocks are those that `clocks.py` has kept."""

from dataclasses import replace

from banks import LARGE, ROUTED, SMALL
from clocks import clocks_by_seed, routed_clock
from publishing import publish, table

from meshforest import Config, Program, StreamConfig, forest_program
from meshforest.hdl.design import Design
from meshforest.hdl.mesh.latency import load_cycles, unload_cycles
from meshforest.host.cores import kind_of
from meshforest.synth.area import fitting_devices, packed_area, read_areas, synthesised, total_area
from meshforest.synth.targets import TARGETS, TOP
from meshforest.synth.yosys import run_yosys

MESHES = [("pipeline", side) for side in (4, 8, 16, 32)] + [("stout", 8), ("stout", 16)]


def area_cells(design: Design, target: str = "ecp5") -> list[str]:
    with synthesised(design, target) as folder:
        parts = read_areas(design, folder, target)
        packed = packed_area(folder, target)
    fits = [name for name, fits in fitting_devices(packed, target).items() if fits]
    cells = (" / ".join(f"{count:,}" for count in area) for area in parts.values())
    return [*cells, f"{packed.luts:,}", fits[0] if fits else "–"]


def by_side(program: Program) -> list[object]:
    cycles = load_cycles(program) + program.worst_case + unload_cycles(program)
    mhz = routed_clock(program)
    timing = [f"{cycles:,}", f"{cycles / mhz:.1f}" if mhz else "–"]
    return [f"`{program.name}`", program.config.side, *area_cells(program), *timing]


def publish_clocks() -> None:
    rows = []
    plain = [(*each, 1, 1) for each in MESHES] + [("stout", 8, 4, 1)]
    folded = [
        (name, *each) for name in ("pipeline", "stout") for each in ((16, 1, 16), (64, 1, 32))
    ]
    for name, side, link_words, fold in plain + folded:
        program = forest_program(Config(side=side, link_words=link_words, fold=fold), name)
        if seeds := ", ".join(map(str, clocks_by_seed(program))):
            rows.append([f"`{name}`", side, link_words, fold, routed_clock(program), seeds])
    header = ["Algorithm", "Side", "Link words", "Fold", "MHz", "By seed"]
    publish("core.md", "mesh-clocks", table(header, rows))


def main() -> None:
    publish_clocks()
    header = ["PE", "Sequencer", "Total", "Logic cells", "Smallest device"]
    rows = [by_side(forest_program(Config(side=side), name)) for name, side in MESHES]
    publish("core.md", "by-side", table(["Algorithm", "Side", *header, "Cycles", "µs"], rows))
    rows = [[target, *area_cells(forest_program(Config(side=4)), target)] for target in TARGETS]
    publish("core.md", "by-target", table(["`--target`", *header], rows))
    rows = [plain_and_ours(side, name) for side, name in ((4, "auto"), (16, "auto"), (16, "stout"))]
    publish("core.md", "plain", table(["Core", "LUT sites, plain `synth_ecp5`", "More by"], rows))
    publish_stream()


def plain_and_ours(side: int, algorithm: str) -> list[str]:
    program = forest_program(Config(side=side), algorithm)
    with synthesised(program, "ecp5") as folder:
        ours = total_area(folder, "ecp5").luts
        report = f"tee -o stat.json stat -json -top {TOP}"
        run_yosys(["read_verilog core.v", f"synth_ecp5 -top {TOP}", report], folder)
        plain = total_area(folder, "ecp5").luts
    return [f"`{algorithm}`, side {side}", f"{plain:,}", f"{plain / ours - 1:.0%}"]


def publish_stream() -> None:
    sizes = (64, 16), (64, 32), (64, 64), (256, 16), (512, 16)
    arrays = [StreamConfig(vertices=vertices, weight_bits=bits) for vertices, bits in sizes]
    rows = [
        [array.vertices, array.weight_bits, *area_cells(array), routed_clock(array) or "–"]
        for array in arrays
    ]
    header = ["Total", "Logic cells", "Smallest device", "MHz"]
    publish("core.md", "stream", table(["Cells", "Weight bits", "Cell", *header], rows))
    cores = sorted(
        [*ROUTED, replace(LARGE, weight_bits=64)],
        key=lambda core: (core.vertices, core.weight_bits),
    )
    rows = [banked(SMALL, "ice40"), *(banked(core, "ecp5") for core in cores)]
    header = ["Vertices, banks", "Weight bits", "`--target`", *header, "Cycles an edge, computed"]
    publish("core.md", "banked", table(header, rows))


def banked(design: StreamConfig, target: str) -> list[object]:
    mhz = routed_clock(design) if target == "ecp5" else None
    pace = kind_of(design).swept_figures(design)["cycles_an_edge"]
    return [
        f"{design.vertices:,}, {design.banks}",
        design.weight_bits,
        target,
        *area_cells(design, target)[1:],
        mhz or "–",
        pace,
    ]


if __name__ == "__main__":
    main()
