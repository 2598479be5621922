"""`sezon.run`."""

from typing import Any

from . import _notebook
from ._native import Value
from ._results import to_engine, to_python
from ._sessions import Outputs, new_session


class Run:
    """What a script showed and defined. It prints as the script's output.

    `run["m"]` is the script's variable `m`.
    """

    def __init__(self, shown: list[Value], variables: dict[str, Value]) -> None:
        self._shown = shown
        self._variables = variables

    @property
    def shown(self) -> list[Any]:
        """Each value that the script showed, in order."""
        return [to_python(value) for value in self._shown]

    @property
    def value(self) -> Any:
        """The last of those, or `None`."""
        return to_python(self._shown[-1]) if self._shown else None

    def __getitem__(self, name: str) -> Any:
        return to_python(self._variables[name])

    def __contains__(self, name: str) -> bool:
        return name in self._variables

    def __repr__(self) -> str:
        return "\n".join(value.report().text() for value in self._shown).rstrip("\n")

    def _repr_html_(self) -> str:
        return _notebook.styled("".join(value.report().html() for value in self._shown))


def run(code: str, /, **variables: Any) -> Run:
    """Runs a script, in which each keyword argument is a variable.

    Each run starts afresh from the seed, so it gives the digits that the program would.

        sezon.run("par y order auto; test periodic_integration y;", y=y)
    """
    session, outputs = new_session(), Outputs()
    for name, value in variables.items():
        session.bind(name, to_engine(value, name))
    try:
        session.run(code, outputs.add)
    finally:
        outputs.pass_on_warnings()
    return Run(outputs.values, dict(session.variables()))
