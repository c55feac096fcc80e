"""A core as its manifest describes it, and the packing of records into its beats."""

import json
import operator
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

Source = Mapping[str, Any] | str | os.PathLike[str]  # a manifest, its file, or that file's folder
Record = dict[str, int]


class Layout:
    """The beats of one stream. The first manifests had one record in a beat, and did not say so."""

    def __init__(self, stated: Mapping[str, Any]) -> None:
        self.bits: int = stated["bits"]
        self.records: int = stated.get("records", 1)
        self.record_bits = self.bits // self.records
        self.filler: int = stated.get("filler", 0)
        self.offsets: dict[str, int] = {n: at["offset"] for n, at in stated["fields"].items()}
        self.widths: dict[str, int] = {n: at["bits"] for n, at in stated["fields"].items()}
        # A field that filler sets only marks it as filler, and takes no value.
        self.given = [name for name, value in self.unpack(self.filler).items() if not value]

    def pack(self, record: Any) -> int:
        """A value may spill into its field's spare bits, so that a bench can try a bad one."""
        if isinstance(record, Mapping):
            if set(record) != set(self.given):
                raise ValueError(f"expected the fields {', '.join(self.given)}")
            record = [record[name] for name in self.given]
        if not isinstance(record, Iterable):
            return _fitting("the record", record, self.record_bits)
        if len(values := list(record)) != len(self.given):
            raise ValueError(f"expected a value for each of {', '.join(self.given)}")
        return sum(
            _fitting(name, value, self.widths[name] + -self.widths[name] % 8) << self.offsets[name]
            for name, value in zip(self.given, values, strict=True)
        )

    def unpack(self, record: int) -> Record:
        return {name: (record >> at) % 2 ** self.widths[name] for name, at in self.offsets.items()}

    def join(self, records: Sequence[int]) -> list[int]:
        """Packed records as beats, with filler behind the last."""
        filled = [*records, *[self.filler] * (-len(records) % self.records)]
        return [
            sum(filled[first + place] << place * self.record_bits for place in range(self.records))
            for first in range(0, len(filled), self.records)
        ]

    def split(self, beats: Iterable[int]) -> list[int]:
        """Beats as packed records."""
        starts = range(0, self.bits, self.record_bits)
        return [(beat >> start) % 2**self.record_bits for beat in beats for start in starts]

    @property
    def field_mask(self) -> int:
        """The bits of a beat that are not spare."""
        record = sum(2 ** self.widths[name] - 1 << at for name, at in self.offsets.items())
        return self.join([record] * self.records)[0]


class Manifest:
    def __init__(self, source: Source) -> None:
        expect("manifest", source, Mapping | str | os.PathLike, "a dict, a file or a folder")
        self.stated = stated = source if isinstance(source, Mapping) else _read(Path(source))
        if not {"input", "output", "config"} <= stated.keys():
            raise ValueError("expected the manifest.json that `meshforest generate` writes")
        self.input, self.output = Layout(stated["input"]), Layout(stated["output"])
        self.is_dma: bool = stated.get("dma", False)
        self.max_records: int = stated["max_beats"] * self.input.records
        self.cells: int = stated["config"].get("vertices", 0)  # of a stream core; a mesh has none
        self.banks: int = stated["config"].get("banks", 0)
        self.errors: dict[int, str] = {code: name for name, code in stated["errors"].items()}

    @property
    def finds_forest(self) -> bool:
        return self.stated["program"] not in ("sort", "custom")

    @property
    def watchdog(self) -> int:
        """Older manifests lack it, and with banks their timeout is hours."""
        for_banks = self.banks and 100 * (self.cells + 10 * self.banks)
        return self.stated.get("watchdog_cycles") or for_banks or self.stated["timeout_cycles"]

    @property
    def vertex_limit(self) -> int:
        """A graph's vertices are numbered below this."""
        return self.cells or 2 ** self.input.widths["u"]


def expect(name: str, given: object, kind: Any, wanted: str) -> None:
    if not isinstance(given, kind):
        raise TypeError(f"{name} must be {wanted}, not of the type {type(given).__name__}")


def _read(path: Path) -> dict[str, Any]:
    return json.loads((path / "manifest.json" if path.is_dir() else path).read_bytes())


def _fitting(name: str, value: Any, bits: int) -> int:
    if (number := operator.index(value)) >> bits:
        raise ValueError(f"{name} is {number}, which does not fit {bits} bits")
    return number
