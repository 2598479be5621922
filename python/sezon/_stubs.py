"""Writes the type stubs of the commands: `python -m sezon._stubs > python/sezon/_commands.pyi`."""

import json

from ._declarations import (
    Alternative,
    Command,
    Form,
    Parameter,
    ResultType,
    choices,
    default_value,
    has_kind,
    library,
    python_name,
)

_HEADING = """\
# Made from the standard library's declarations by `python -m sezon._stubs`. Do not edit.
# mypy: disable-error-code="overload-overlap, overload-cannot-match"

import datetime
import os
from collections.abc import Sequence
from typing import Any, Literal, NoReturn, TypeAlias, overload

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._results import ByMember, Record, Result

_Series: TypeAlias = pd.Series[Any]
_Date: TypeAlias = pd.Period | datetime.date | str | Result
_Array: TypeAlias = npt.NDArray[Any] | pd.Index[Any]
_Int: TypeAlias = int | np.integer[Any]

class Terms(Result): ...
"""

_GIVEN = {
    "Int": "int",
    "Number": "float",
    "Bool": "bool",
    "Text": "str",
    "Series": "pd.Series[float]",
    "Panel": "pd.DataFrame",
    "Period": "pd.Period",
    "Matrix": "npt.NDArray[np.float64]",
    "Terms": "Terms",
    "Record": "Record",
    "Never": "NoReturn",
    "Nothing": "None",
}
_TAKEN = _GIVEN | {
    "Int": "_Int",
    "Series": "_Series",
    "Period": "_Date",
    "Matrix": "Sequence[Sequence[float]] | _Array",
    "Terms": "Terms | str",
    "Record": "dict[str, Any]",
    "Range": "range",
}
_PATHS = ("path", "to")


def _given(types: list[Alternative]) -> str:
    def one(alternative: Alternative) -> str:
        match alternative["kind"]:
            case "List":
                return f"list[{_given(alternative['item'])}]"
            case "ByMember":
                return _for_each_member(alternative["item"])
            case "Named":
                return alternative["name"]
            case "Choice":
                return "str"
            case kind:
                return _GIVEN.get(kind, "Any")

    return " | ".join(dict.fromkeys(map(one, types)))


def _for_each_member(types: list[Alternative]) -> str:
    if has_kind(types, "Series"):
        return "pd.DataFrame"
    is_plain = any(has_kind(types, kind) for kind in ("Int", "Number", "Bool", "Text", "Period"))
    return "_Series" if is_plain else "ByMember"


def _is_fitted_for_user(name: str) -> bool:
    """Whether a series may stand for a model of this type."""
    return any(one["name"] == name and one["fitted_by"] for one in library()["types"])


def _taken(types: list[Alternative]) -> str:
    def one(alternative: Alternative) -> str:
        match alternative["kind"]:
            case "List":
                return f"Sequence[{_taken(alternative['item'])}] | _Array"
            case "ByMember":
                return "ByMember"
            case "Named" if _is_fitted_for_user(alternative["name"]):
                return f"{alternative['name']} | _Series"
            case "Named":
                return alternative["name"]
            case kind:
                return _TAKEN.get(kind, "Any")

    parts = [one(alternative) for alternative in types if alternative["kind"] != "Choice"]
    if words := choices(types):
        parts.append(f"Literal[{', '.join(map(json.dumps, words))}]")
    return " | ".join(dict.fromkeys(parts))


def _parameter(parameter: Parameter, annotation: str | None = None) -> str:
    annotation = annotation or _taken(parameter["type"])
    if parameter["name"] in _PATHS:
        annotation += " | os.PathLike[str]"
    if parameter["name"] == "values" and not parameter["is_variadic"]:
        annotation += " | pd.Series[Any]"
    if parameter["name"] == "path":
        annotation += " | _Series | pd.DataFrame"
    text = f"{'*' * parameter['is_variadic']}{python_name(parameter['name'])}: {annotation}"
    default = parameter["default"]
    return text if default is None else f"{text} | None = {default_value(default)!r}"


def _signatures(form: Form) -> list[tuple[list[str], str]]:
    """The form itself, and then the form that runs it on each column of a DataFrame."""
    parameters = [_parameter(parameter) for parameter in form["parameters"]]
    signatures = [(parameters, _given(form["result"]))]
    if not parameters or form["parameters"][0]["is_variadic"]:
        return signatures
    first = form["parameters"][0]
    takes = _taken(first["type"]).split(" | ")
    panels = ["pd.DataFrame"] if "_Series" in takes and "pd.DataFrame" not in takes else []
    panels += ["ByMember"] if has_kind(first["type"], "Named") else []
    if panels:
        subject = _parameter(first, " | ".join(panels))
        signatures.append(([subject, *parameters[1:]], _for_each_member(form["result"])))
    return signatures


def _docstring(text: str, indentation: str) -> str:
    summary = text.split("\n\n")[0].replace("\\", "\\\\").replace('"', '\\"')
    return f'{indentation}"""{summary}"""\n' if summary else f"{indentation}...\n"


def _function(command: Command) -> str:
    signatures = [signature for form in command["forms"] for signature in _signatures(form)]
    decorator = "@overload\n" if len(signatures) > 1 else ""
    return "".join(
        f"{decorator}def {python_name(command['name'])}({', '.join(parameters)}) -> {result}:\n"
        + _docstring(command["help"], "    ")
        for parameters, result in signatures
    )


def _class(declared: ResultType) -> str:
    fields = [
        f"    {python_name(field['name'])}: {_given(field['type'])}\n"
        + (_docstring(field["help"], "    ") if field["help"] else "")
        for field in declared["fields"]
    ]
    heading = f"class {declared['name']}({declared['parent'] or 'Result'}):\n"
    has_docstring = declared["help"] or not fields
    return (
        heading + (_docstring(declared["help"], "    ") if has_docstring else "") + "".join(fields)
    )


def stubs() -> str:
    constants = [f"{one['name']}: {_given(one['type'])}\n" for one in library()["constants"]]
    classes = map(_class, library()["types"])
    functions = map(_function, library()["commands"])
    return "\n".join([_HEADING, *classes, "".join(constants), *functions])


if __name__ == "__main__":
    print(stubs(), end="")
