"""The settings, and the sessions in which calls run."""

import os
import sys
import threading
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ._errors import DataError, Error, warn
from ._native import Session, Value


@dataclass(frozen=True)
class Settings:
    seed: int = 1
    threads: int | None = None
    out: str = ""
    # More than the program's, since the results that the user keeps count too.
    memory: int = 4000


_settings = Settings()


def configure(
    *,
    seed: int | None = None,
    threads: int | None = None,
    out: str | os.PathLike[str] | None = None,
    memory: int | None = None,
) -> None:
    """Sets what the program's flags of these names set, and starts the random draws afresh.

    seed: of all random draws; at first 1.
    threads: for one call; at first one for each core. Results do not depend on it.
    out: the folder for the files that a script writes; at first the current one.
    memory: the megabytes that sezon may hold, kept results included; at first 4,000.
    """
    global _settings
    wanted = Settings(
        _settings.seed if seed is None else seed,
        _settings.threads if threads is None else threads,
        _settings.out if out is None else os.fspath(out),
        _settings.memory if memory is None else memory,
    )
    try:
        _start(wanted, embeds_plots=False)  # Refuses bad settings before they are kept.
    except OverflowError:
        raise DataError("`seed`, `threads` or `memory` is negative, or far too large") from None
    _settings = wanted


def _start(settings: Settings, embeds_plots: bool) -> Session:
    return Session(settings.seed, settings.threads, settings.out, settings.memory, embeds_plots)


def _is_in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def new_session(*, folder: str = "", embeds_plots: bool = False) -> Session:
    """`folder` is where it writes, and is relative to the configured one."""
    settings = replace(_settings, out=os.path.join(_settings.out, folder))
    return _start(settings, embeds_plots or _is_in_notebook())


class _Kept(threading.local):
    session: Session | None = None
    settings: Settings | None = None
    process = 0


_kept = _Kept()


def _session_of_this_thread() -> Session:
    # A forked process inherits the session, but not its threads.
    if _kept.session is None or _kept.settings is not _settings or _kept.process != os.getpid():
        _kept.session, _kept.settings, _kept.process = new_session(), _settings, os.getpid()
    return _kept.session


@dataclass
class Outputs:
    values: list[Value] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def add(self, output: Value | str) -> None:
        if isinstance(output, str):
            self.warnings.append(output)
        else:
            self.values.append(output)

    def pass_on_warnings(self) -> None:
        for message in self.warnings:
            warn(message)


def evaluate(
    source: str, variables: Mapping[str, Value], session: Session | None = None
) -> Value | None:
    """The value of one expression that this package has written."""
    outputs = Outputs()
    try:
        _run(source, variables, session or _session_of_this_thread(), outputs)
    finally:
        outputs.pass_on_warnings()
    return outputs.values[-1] if outputs.values else None


def read_table(
    source: str, variables: Mapping[str, Value], table: str, name: str
) -> tuple[Value, list[str]]:
    """Runs `source`, whose `load "-"` reads `table`. Messages call that table `name`."""
    session, outputs = _session_of_this_thread(), Outputs()
    session.set_input(table.encode())
    try:
        _run(source, variables, session, outputs)
    except Error as error:
        raise type(error)(error.message.replace("standard input", name), error.hint) from None
    return outputs.values[-1], [text.replace("standard input", name) for text in outputs.warnings]


def _run(source: str, variables: Mapping[str, Value], session: Session, outputs: Outputs) -> None:
    try:
        for name, value in variables.items():
            session.bind(name, value)
        session.run(source, outputs.add)
    except Error as error:
        # The user has not seen this source.
        error.line, error.report = None, ""
        raise
    finally:
        session.clear()
