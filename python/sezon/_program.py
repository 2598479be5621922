"""The `sezon` program, as the wheel puts it on the PATH."""

import signal
import sys

from ._native import run_program


def main() -> int:
    # The program handles Ctrl-C itself, or else ends on it.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_program(["sezon", *sys.argv[1:]])
