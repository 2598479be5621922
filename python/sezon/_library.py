"""Makes a function of each command that the standard library declares."""

import functools
import inspect
import textwrap
from collections.abc import Callable
from typing import Any

from ._calls import Caller
from ._declarations import Command, Parameter, default_value, library, python_name
from ._results import ByMember, Record, Result, result_classes, to_python
from ._scripts import Run, run
from ._sessions import evaluate

_HELP_WIDTH = 88


@functools.cache
def public_names() -> dict[str, object]:
    names: dict[str, object] = {
        python_name(command["name"]): _function(command) for command in library()["commands"]
    }
    for constant in library()["constants"]:
        names[constant["name"]] = to_python(evaluate(constant["name"], {}))
    written = {"run": run, "Run": Run, "Result": Result, "ByMember": ByMember, "Record": Record}
    return names | result_classes() | written


def _function(command: Command) -> Callable[..., Any]:
    caller = Caller(command)

    def function(*positional: Any, **named: Any) -> Any:
        return caller.call(positional, named)

    # Under its public name it can be pickled, and so be sent to another process.
    function.__module__ = "sezon"
    function.__name__ = function.__qualname__ = python_name(command["name"])
    function.__doc__ = _documentation(command, caller.parameters)
    function.__dict__["__signature__"] = _signature(caller.parameters)
    return function


def _signature(parameters: list[Parameter]) -> inspect.Signature:
    kind: inspect._ParameterKind = inspect.Parameter.POSITIONAL_OR_KEYWORD
    described = []
    for parameter in parameters:
        name, source = python_name(parameter["name"]), parameter["default"]
        if parameter["is_variadic"]:
            described.append(inspect.Parameter(name, inspect.Parameter.VAR_POSITIONAL))
            kind = inspect.Parameter.KEYWORD_ONLY
        else:
            default = inspect.Parameter.empty if source is None else default_value(source)
            described.append(inspect.Parameter(name, kind, default=default))
    return inspect.Signature(described)


def _documentation(command: Command, parameters: list[Parameter]) -> str:
    paragraphs = [textwrap.fill(part, _HELP_WIDTH) for part in command["help"].split("\n\n")]
    options = [
        python_name(parameter["name"])
        + "\n"
        + textwrap.indent(textwrap.fill(parameter["help"], _HELP_WIDTH - 4), "    ")
        for parameter in parameters
        if parameter["help"]
    ]
    if options:
        paragraphs.append("\n".join(["Parameters", "----------", *options]))
    return "\n\n".join(paragraphs)
