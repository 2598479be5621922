"""Writes a Python call as a line of sezon, which the engine then checks like any other."""

import os
import re
from typing import Any

import pandas as pd

from . import _frames
from ._declarations import Alternative, Command, choices, has_kind, python_name
from ._errors import DataError, ScriptError, warn
from ._native import Value
from ._results import to_engine, to_python
from ._sessions import evaluate, new_session, read_table

_PERIOD_LITERAL = re.compile(r"\d{4}[QM]\d{1,2}", re.IGNORECASE)


class Caller:
    def __init__(self, command: Command) -> None:
        self.name = command["name"]
        self.parameters = max((form["parameters"] for form in command["forms"]), key=len)
        self.is_variadic = any(parameter["is_variadic"] for parameter in self.parameters)
        self.names = {python_name(one["name"]): one["name"] for one in self.parameters}
        # What each parameter takes in any form of the command.
        self.types: dict[str, list[Alternative]] = {}
        for form in command["forms"]:
            for parameter in form["parameters"]:
                self.types.setdefault(parameter["name"], []).extend(parameter["type"])

    def call(self, positional: tuple[Any, ...], named: dict[str, Any]) -> Any:
        subjects, options = self._sorted_out(positional, named)
        table, session = None, None
        if self.name == "load" and subjects and isinstance(subjects[0], pd.Series | pd.DataFrame):
            table, year_starts = _frames.to_table(subjects[0])
            subjects[0] = "-"
            if year_starts > 1:
                options.setdefault("year_starts", year_starts)
        if isinstance(options.get("to"), str | os.PathLike) and options["to"] != "auto":
            # A script stays inside its folder, but a Python program may write where it likes.
            folder, options["to"] = os.path.split(options["to"])
            session = new_session(folder=folder)

        if any(subject is None for subject in subjects):
            raise TypeError(f"{python_name(self.name)}() needs a value where it got None")
        line = _Line()
        arguments = [line.source(value, *self._subject(at)) for at, value in enumerate(subjects)]
        for name, value in options.items():
            types = self.types.get(name, [])
            if value is not None or "none" in choices(types) or has_kind(types, "Terms"):
                arguments.append(f"{name}: {line.source(value, name, types)}")
        source = f"{self.name}({', '.join(arguments)})"
        if table is None:
            return to_python(evaluate(source, line.variables, session))
        panel, warnings = read_table(source, line.variables, table, "the data")
        for message in warnings:
            warn(message)
        return to_python(panel)

    def _subject(self, position: int) -> tuple[str, list[Alternative]]:
        if not self.parameters:
            return "value", []
        variadic = (at for at, one in enumerate(self.parameters) if one["is_variadic"])
        last = next(variadic, len(self.parameters) - 1)
        name = self.parameters[min(position, last)]["name"]
        return name, self.types[name]

    def _sorted_out(
        self, positional: tuple[Any, ...], named: dict[str, Any]
    ) -> tuple[list[Any], dict[str, Any]]:
        """The required values become subjects, which choose the command's form."""
        subjects = list(positional)
        options = {self.names.get(name, name): value for name, value in named.items()}
        if unknown := [name for name in options if not name.isidentifier()]:
            raise TypeError(f"{python_name(self.name)}() has no option '{unknown[0]}'")
        if self.is_variadic or len(subjects) > len(self.parameters):
            return subjects, options
        for parameter, value in zip(self.parameters, positional, strict=False):
            if parameter["name"] in options:
                raise TypeError(f"{python_name(self.name)}() got '{parameter['name']}' twice")
            options[parameter["name"]] = value
        subjects = []
        for parameter in self.parameters:
            is_subject = parameter["default"] is None and parameter["name"] != "to"
            if not is_subject or parameter["name"] not in options:
                break
            subjects.append(options.pop(parameter["name"]))
        return subjects, options


class _Line:
    """Collects the values that a line of source refers to."""

    def __init__(self) -> None:
        self.variables: dict[str, Value] = {}

    def source(self, value: Any, name: str, types: list[Alternative]) -> str:
        if value is None:
            return "none"
        if isinstance(value, str):
            return self._words(value, name, types)
        if isinstance(value, pd.Series | pd.DataFrame) and _takes_only_undated(types):
            value = value.tolist() if isinstance(value, pd.Series) else value.to_numpy()
        if isinstance(value, range) and value.step == 1 and has_kind(types, "Range"):
            return f"{value.start}..{value.stop - 1}"
        if isinstance(value, list | tuple) and any(isinstance(item, str) for item in value):
            items = [item for one in types for item in one.get("item", [])]
            return f"[{', '.join(self.source(item, name, items) for item in value)}]"
        return self._bound(value, name)

    def _words(self, words: str, name: str, types: list[Alternative]) -> str:
        """A text may stand for a choice, for terms or for a date."""
        if words in choices(types):
            return words
        if has_kind(types, "Text"):
            return self._bound(words, name)
        if has_kind(types, "Terms"):
            return f"({words})"
        if has_kind(types, "Period") and _PERIOD_LITERAL.fullmatch(words):
            return words
        if has_kind(types, "Period"):
            return self._bound(_period(words), name)
        if allowed := choices(types):
            listed = ", ".join(f"`{word}`" for word in dict.fromkeys(allowed))
            raise ScriptError(f"`{words}` is not a choice of `{name}`", f"its choices are {listed}")
        return self._bound(words, name)

    def _bound(self, value: Any, name: str) -> str:
        if isinstance(value, pd.Series):
            # A list keeps the name of its item, where a variable would rename it.
            unnamed = "y" if not self.variables else f"y{len(self.variables) + 1}"
            return self._variable(Value.list_of([to_engine(value, unnamed)])) + "[1]"
        return self._variable(to_engine(value, name))

    def _variable(self, value: Value) -> str:
        variable = f"argument_{len(self.variables) + 1}"
        self.variables[variable] = value
        return variable


def _takes_only_undated(types: list[Alternative]) -> bool:
    takes_dated = any(has_kind(types, kind) for kind in ("Series", "Panel", "Named", "ByMember"))
    return not takes_dated and (has_kind(types, "List") or has_kind(types, "Matrix"))


def _period(text: str) -> pd.Period:
    """Only the forms that cannot be read in two ways."""
    try:
        if re.fullmatch(r"\d{4}(-Q\d|-\d\d){0,2}", text):
            return pd.Period(text)
    except ValueError:
        pass
    raise DataError(f"`{text}` is not a date", 'write "1992Q1", "1992-03" or "2011-01-03"')
