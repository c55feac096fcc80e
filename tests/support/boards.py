"""A simulated board in a process of its own, and a cable to it that can go wrong."""

import os
import select
import subprocess
import sys
import threading
import tty
from contextlib import contextmanager


@contextmanager
def simulated_board(options):
    """Gives its port."""
    code = "import sys; from meshforest.host.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", code, "board", "--simulate", *options.split()]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as board:
        try:
            yield board.stdout.readline().strip()
        finally:
            board.terminate()


class Unplugged(Exception):
    pass


@contextmanager
def terminal(serve):
    """Gives a port. `serve` is called again and again with the far end, until it is unplugged."""
    far, near = os.openpty()
    tty.setraw(near)
    stop = threading.Event()

    def work():
        try:
            while not stop.is_set():
                serve(far)
        except Unplugged:
            pass
        finally:
            os.close(far)

    thread = threading.Thread(target=work)
    thread.start()
    try:
        yield os.ttyname(near)
    finally:
        stop.set()
        thread.join()
        os.close(near)


@contextmanager
def cable(port, fault):
    """A port that leads to `port`. `fault(direction, number, byte)` gives the bytes that arrive."""
    board = os.open(port, os.O_RDWR | os.O_NOCTTY)
    counts = {"to board": 0, "to host": 0}

    def carry(host):
        for end in select.select([host, board], [], [], 0.02)[0]:
            direction, other = ("to board", board) if end == host else ("to host", host)
            for byte in os.read(end, 4096):
                os.write(other, bytes(fault(direction, counts[direction], byte)))
                counts[direction] += 1

    try:
        with terminal(carry) as near:
            yield near, counts
    finally:
        os.close(board)
