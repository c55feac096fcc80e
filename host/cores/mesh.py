"""The mesh, as the host sees it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar, TypeGuard

import numpy as np

from ...golden.coarsening import Mask
from ...golden.sorting import Numbers
from ...hdl.arguments import A_PROGRAM, wrong_kind
from ...hdl.design import Design
from ...hdl.errors import ConfigError
from ...hdl.mesh.config import FOLDS, MAX_REGISTERS, PATCHES, Config, folding
from ...hdl.mesh.latency import load_cycles, unload_cycles
from ...hdl.mesh.microcode.algorithms.choosing import ALGORITHMS
from ...hdl.mesh.microcode.algorithms.programs import (
    ORDERS,
    forest_program,
    sort_program,
)
from ...hdl.mesh.microcode.assembler.accounts import ACTIONS
from ...hdl.mesh.microcode.assembler.program import Program
from ...hdl.progress import Progress
from ...sim import netlist, tools
from ..errors import InputError
from ..limits import Room
from ..words import count
from .kind import Kind, Notify, Reach, Record
from .options import Option, Request

SORT = "sort"
_ASSEMBLING = "planning and assembling the microcode"
_MAX_AUTO_VERILATOR_PES = 32**2  # above this, its build and run take minutes


class MeshKind(Kind):
    name = "a mesh"
    algorithms = ALGORITHMS
    options = (
        Option(
            "side", "PEs on an axis", default="required for a mesh",
            with_graph="the smallest mesh that fits", swept_as="--sides",
        ),
        Option("dims", "axes of the mesh", Config.dims, swept_as="--dims"),
        Option(
            "word_bits", "word width", default="16, or what the side needs",
            is_for_runs=False, swept_as="--word-bits",
        ),
        Option(
            "tile", "side of the block that shares a sequencer", default="the mesh",
            swept_as="--tiles",
        ),
        Option(
            "link_words", "words that cross a link together: 1, 2 or 4", Config.link_words,
            swept_as="--link-words"
        ),
        Option(
            "beat_edges", "edges in a stream beat: 1, 2, 4, up to a face", Config.beat_edges,
            swept_as="--beat-edges",
        ),
        Option(
            "fold", f"PEs that share one physical PE: {FOLDS}", Config.fold, swept_as="--folds"
        ),
        Option(
            "registers", "words in a register file", default="what is needed", is_for_runs=False
        ),
        Option("weight_words", "words in a weight", Config.weight_words, is_for_runs=False),
        Option(
            "base_side", "side of the blocks that stout and hybrid give the pipeline",
            default="chosen by counted cycles",
        ),
        Option(
            "rounds", "times that stout coarsens before it splits the mesh",
            default="chosen by counted cycles",
        ),
        Option(
            "early_exit", "take the worst-case cycle count on every input", True, "stop when done"
        ),
        Option(
            "order", "the curve of --algorithm sort", None, ORDERS[0],
            is_for_runs=False, choices=ORDERS,
        ),
    )  # fmt: skip
    size = "side"
    engines: ClassVar = {
        "emulator": Reach(1024**2, 3e9),
        "netlist": Reach(1024**2, 5e9),
        "verilator": Reach(64**2, 7e6),
        "lockstep": Reach(32**2, 1e5),
        "icarus": Reach(32**2, 2e4),
        "amaranth": Reach(16**2, 7e3),
    }
    board_clock, export_clock = 100, 100
    speed = "worst_case", "worst-case compute cycles"

    def design(self, request: Request, progress: Progress) -> Program:
        _check_sort_options(request)
        progress(_ASSEMBLING, None)
        config = Config(**request.among(Config.__dataclass_fields__))
        if request.algorithm == SORT:
            return sort_program(config, request.given.get("order", ORDERS[0]))
        return _forest_program(config, request)

    def size_of(self, request: Request) -> tuple[int, str]:
        config = Config(**request.among(Config.__dataclass_fields__))
        return config.physical_pes, config.title

    def room(self, request: Request) -> Room:
        # With a side, any number of edges runs in batches; without one, they must fit one mesh.
        dims = request.given.get("dims", Config.dims)
        smallest = Config(side=2, dims=dims).pes
        if side := request.given.get("side"):
            config = Config(side=side, dims=dims)
            advice = f", which is all that a {config.shape} mesh holds; use a larger --side"
            return Room(forest_edges=config.pes, advice=advice)
        pes, limit = smallest, self.engines.get(request.engine, self.engines["emulator"]).workers
        while pes * smallest <= limit:
            pes *= smallest
        advice = " for one mesh of this engine; with --side it runs in batches, if its forest fits"
        return Room(edges=pes, advice=advice)

    def design_for(
        self, request: Request, vertices: int, edges: int, key_bits: int, progress: Progress
    ) -> Program:
        progress(_ASSEMBLING, None)
        sizes = request.among(Config.__dataclass_fields__)
        if "side" not in sizes:
            dims, lanes = (sizes.get(n, getattr(Config, n)) for n in ("dims", "beat_edges"))
            patch = PATCHES.get(sizes.get("fold", Config.fold), ())
            sizes["side"] = max([_smallest_side(edges, dims, lanes), *patch])
        config = Config(**sizes)
        self._check_size(request.engine, config)
        config = replace(config, weight_words=-(-key_bits // config.word_bits))
        program = _forest_program(config, request)
        program.check_fit()
        return program

    def choose_engine(self, engine: str, design: Design) -> tuple[str, str | None]:
        """The netlist engine comes first, since it builds sooner than Verilator, even at side 2."""
        program = as_program(design)
        self._check_size(engine, program.config)
        if engine != "auto":
            return engine, None
        if lack := tools.lack_of_compiler():
            reason = lack
        elif not (reason := netlist.refusal(program)):
            return "netlist", None
        elif self._suits_verilator(program):
            if not (lack := tools.lack_for_verilator()):
                return "verilator", None
            reason += f", and {lack}"
        return "emulator", f"using the emulator, not RTL: {reason}"

    def _suits_verilator(self, program: Program) -> bool:
        is_within_reach = program.config.pes <= self.engines["verilator"].workers
        return is_within_reach and program.workers <= _MAX_AUTO_VERILATOR_PES

    def _check_size(self, engine: str, config: Config) -> None:
        engine = "emulator" if engine == "auto" else engine  # no other takes more
        if engine not in self.engines:
            known = ", ".join(self.engines)
            raise ConfigError(f"engine must be one of auto, {known}, not {engine!r}")
        if config.pes > (limit := self.engines[engine].workers):
            is_widest = config.beat_edges > (config.side // 2) ** (config.dims - 1)
            smaller = (
                "--beat-edges allows a smaller mesh" if is_widest else "--side runs in batches"
            )
            raise ConfigError(
                f"a {config.shape} mesh is over {engine}'s limit of {limit:,} PEs; "
                f"a smaller {smaller}"
            )

    def vertex_limit(self, design: Design) -> int:
        return 1 << design.inputs.fields[0].bits

    def decode(self, answers: Sequence[Record], edges: Sequence[Record]) -> tuple[Mask, Numbers]:
        labels, in_forest = np.array(answers)[: len(edges)].T
        return in_forest == 1, labels

    def check_microcode(self, wanted_by: str) -> None:
        pass

    def foreign(self, option: Option) -> str:
        return f"{option.flag} applies only to --algorithm stream"

    def size_row(self, design: Design) -> tuple[str, str]:
        fold = design.parameters.get("fold", Config.fold)  # which an older board does not name
        return "mesh", "×".join(map(str, design.shape)) + folding(fold)

    def overfull(self, design: Design, edges: int, is_board: bool) -> str:
        remedy = "build the board with" if is_board else "use"
        side = _smallest_side(edges, len(design.shape))
        return f"the forest alone fills a {design.title}; {remedy} a side of {side}"

    def wider_weights(self, design: Design, key_bits: int) -> str:
        return f"--weight-words {-(-key_bits // design.parameters['word_bits'])}"

    def counts(self, design: Design, notify: Notify) -> dict[str, Any]:
        program = as_program(design)
        if program.config.registers:
            program.check_fit()
        elif program.registers_needed > MAX_REGISTERS:
            notify(f"this program needs more than the {MAX_REGISTERS} registers of a PE")
        counts = {
            "load": load_cycles(program),
            "unload": unload_cycles(program),
            "instructions": program.instructions,
            "registers": program.registers_needed,
            "microcode_words": program.microcode_words,
            "routines": program.routines,
            "activity": program.activity,
        }
        if program.name == SORT:
            counts["record_words"] = len(program.inputs.words) + 1  # and the position
        return counts

    def swept_figures(self, design: Design) -> dict[str, float]:
        program = as_program(design)
        phases = program.activity.values()
        return {
            "instructions": program.instructions,
            "registers": program.registers,
            "microcode_words": program.microcode_words,
            "load": load_cycles(program),
            "unload": unload_cycles(program),
            **{f"{kind}_cycles": cycles for kind, cycles in program.routines.items()},
            **{action: sum(phase[action] for phase in phases) for action in ACTIONS},
        }

    def describe_cycles(self, design: Design, report: Mapping[str, Any]) -> list[str]:
        def rows(counts: dict[str, int]) -> list[str]:
            side = design.shape[0]
            return [f"  {name:12}{n:>20,}{n / side:>14,.1f} × side" for name, n in counts.items()]

        lines = [
            f"{design.method} on a {design.title}: worst-case compute cycles",
            *rows(design.phases | {"total": report["worst_case"]}),
            f"cycles to stream a full mesh in and out, as {design.max_beats:,} beats",
            *rows({name: report[name] for name in ("load", "unload")}),
            f"{report['registers']} registers, {report['microcode_words']:,} words of microcode",
        ]
        if report["instructions"] != report["worst_case"]:
            lines.append(
                f"the worst case runs {report['instructions']:,} instructions, "
                f"on {count(design.workers, 'physical PE')}"
            )
        if "record_words" in report:
            lines.append(f"{report['record_words']} words in a record")
        return lines


def is_program(given: object) -> TypeGuard[Program]:
    return isinstance(given, Program)


def as_program(given: object) -> Program:
    if not is_program(given):
        raise wrong_kind("program", A_PROGRAM, given)
    return given


def _forest_program(config: Config, request: Request) -> Program:
    plan = (request.given.get(name, 0) for name in ("base_side", "rounds"))
    return forest_program(config, request.algorithm, request.given.get("early_exit", True), *plan)


def _check_sort_options(request: Request) -> None:
    if request.algorithm != SORT:
        if "order" in request.given:
            raise InputError("--order applies only to --algorithm sort")
    elif "base_side" in request.given:
        raise InputError("--base-side applies only to --algorithm stout or hybrid")
    elif "rounds" in request.given:
        raise InputError("--rounds applies only to --algorithm stout")
    elif "early_exit" in request.given:
        raise InputError("--no-early-exit does not apply to --algorithm sort, which has no exits")


def _smallest_side(edges: int, dims: int, beat_edges: int = 1) -> int:
    """The side at which the mesh holds the edges, and a face holds a beat."""
    side = Config(side=2, dims=dims).side
    while side**dims < edges or side ** (dims - 1) < beat_edges:
        side *= 2
    return side
