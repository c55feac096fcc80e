"""The `meshforest` command. Its imports wait until `main` can catch Ctrl-C."""

import os
import sys

TYPE_CHECKING = False  # even `typing` takes a while to import
if TYPE_CHECKING:
    from collections.abc import Sequence


def main(arguments: "Sequence[str] | None" = None) -> int:
    """Exit status: 0 done, 2 bad input or usage, 1 anything else."""
    if arguments is None:
        # No command multiplies matrices, and OpenBLAS's idle threads spin as NumPy loads.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from .interrupts import interruptible
        from .progress import ProgressLine

        with interruptible(exits=arguments is None), ProgressLine() as progress:
            progress("starting", None)
            from .commands import dispatch

            return dispatch(arguments, progress)
    except KeyboardInterrupt:
        cause = "interrupted"
    except MemoryError:
        cause = "out of memory"
    # Only past the handler is the memory of the failed work free again.
    print(f"meshforest: {cause}", file=sys.stderr)
    return 1
