"""The largest core that is written as Verilog."""

from ..errors import ConfigError

MAX_PES = 256**2  # exporting takes minutes and gigabytes beyond this


def check_exportable(workers: int, title: str) -> None:
    if workers > MAX_PES:
        raise ConfigError(f"Verilog is exported for up to {MAX_PES:,} PEs, not a {title}")
