"""A pool of processes. Those of `multiprocessing` import from the current folder as they start."""

import os
import pickle
import signal
import subprocess
import sys
import traceback
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import ExitStack, suppress
from typing import NoReturn, TypeVar

from ..hdl.errors import ToolError
from ..hdl.system.children import child_variables, python_command

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
Worker = subprocess.Popen[bytes]


def map_in_workers(
    function: Callable[[Item], Outcome], items: Sequence[Item], jobs: int
) -> Iterator[Outcome]:
    """The outcomes in the order in which they are ready. An error stops all the workers."""
    waiting = list(reversed(items))
    with ThreadPoolExecutor(jobs) as threads, ExitStack() as stack:
        idle = [_start(stack) for _ in items[:jobs]]
        running = {}
        while waiting or running:
            while waiting and idle:
                worker = idle.pop()
                running[threads.submit(_ask, worker, function, waiting.pop())] = worker
            for finished in wait(running, return_when=FIRST_COMPLETED).done:
                idle.append(running.pop(finished))
                yield finished.result()


def _start(stack: ExitStack) -> Worker:
    command, pipe = python_command("-m", __name__), subprocess.PIPE
    worker = subprocess.Popen(command, stdin=pipe, stdout=pipe, env=child_variables())
    stack.enter_context(suppress(BrokenPipeError))  # from closing the input of one that died
    stack.enter_context(worker)
    stack.callback(worker.terminate)
    return worker


def _ask(worker: Worker, function: Callable[[Item], Outcome], item: Item) -> Outcome:
    assert worker.stdin and worker.stdout
    try:
        pickle.dump((function, item), worker.stdin)
        worker.stdin.flush()
        outcome, error = pickle.load(worker.stdout)
    except (EOFError, BrokenPipeError):
        raise ToolError(f"a worker process ended with status {worker.wait()}") from None
    if error:
        raise error
    return outcome


def _stop(*_: object) -> NoReturn:
    """Unwind, which ends the tools and removes their folders, undisturbed by a second signal."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    sys.exit(1)


def _serve() -> None:
    signal.signal(signal.SIGINT, lambda *_: None)  # the parent decides; a tool still gets it
    signal.signal(signal.SIGTERM, _stop)
    with open(os.dup(1), "wb") as answers:
        os.dup2(2, 1)  # so that nothing printed is taken for an answer
        while sys.stdin.buffer.peek():  # pyright: ignore[reportAttributeAccessIssue]
            function, item = pickle.load(sys.stdin.buffer)
            try:
                answer = function(item), None
            except Exception as error:
                error.add_note(traceback.format_exc())
                answer = None, error
            pickle.dump(answer, answers)
            answers.flush()


if __name__ == "__main__":
    with suppress(BrokenPipeError):  # the parent is gone
        _serve()
