"""The exceptions and the warning."""

import inspect
import warnings
from pathlib import Path


class Error(Exception):
    """Why there is no result. `message` says what went wrong, and `hint` what to do about it.

    After `sezon.run`, `line` is the line of the script, and `report` has every error as the
    program would print it.
    """

    def __init__(self, message: str, hint: str | None = None) -> None:
        super().__init__(message, hint)
        self.message = message
        self.hint = hint
        self.line: int | None = None
        self.report = ""

    def __str__(self) -> str:
        place = f"line {self.line}: " if self.line else ""
        return place + self.message + (f"\nHelp: {self.hint}" if self.hint else "")


class ScriptError(Error):
    """An error of syntax, names, options or types. Nothing has run."""


class DataError(Error, ValueError):
    """The data or the options do not allow what was asked."""


class NumericalError(Error):
    """A computation did not converge, or left the range of numbers."""


class LimitError(Error):
    """The run used up its memory or its depth of calls."""


class SezonWarning(UserWarning):
    """What the program would print as a warning."""


_KINDS = {"Script": ScriptError, "Data": DataError, "Numerics": NumericalError, "Limit": LimitError}

_FLAGS_IN_PYTHON = {
    "`--memory MB`": "`sezon.configure(memory=MB)`",
    "`--out DIR`": "`sezon.configure(out=DIR)`",
    "bind a file's columns with `--data FILE`": "pass it as in `sezon.run(code, y=y)`",
}


def from_engine(kind: str, message: str, hint: str | None, line: int | None, report: str) -> Error:
    for flag, replacement in _FLAGS_IN_PYTHON.items():
        hint = hint and hint.replace(flag, replacement)
    error = _KINDS.get(kind, Error)(message, hint)
    error.line, error.report = line, report
    return error


def warn(message: str) -> None:
    """Warns at the user's own line, however deep inside the package this is called."""
    package, frame, level = Path(__file__).parent, inspect.currentframe(), 1
    while frame is not None and Path(frame.f_code.co_filename).parent == package:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, SezonWarning, stacklevel=level)


def some_of(names: list[str], most: int = 6) -> str:
    unlisted = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + unlisted
