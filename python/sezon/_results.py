"""Values of the language as Python objects, in both directions."""

import datetime
import functools
import json
import math
import os
from collections.abc import Callable, ItemsView, Iterator, KeysView
from typing import Any, NoReturn, TypeVar

import numpy as np
import pandas as pd

from . import _dates, _frames, _notebook
from ._declarations import ResultType, library, python_name
from ._errors import DataError, Error, some_of, warn
from ._native import Value
from ._sessions import evaluate, new_session

_Self = TypeVar("_Self", bound="Result")


def _arithmetic(source: str) -> Callable[[_Self, Any], _Self]:
    def apply(self: _Self, other: Any) -> _Self:
        values = {"a": self._value, "b": to_engine(other, "b")}
        result: _Self = to_python(evaluate(source, values))
        return result

    return apply


class Result:
    """A model, a test or another result. Its fields are attributes, and it prints as its report."""

    def __init__(self, value: Value) -> None:
        self._value = value

    def __repr__(self) -> str:
        return self._value.report().text().rstrip("\n")

    def _repr_html_(self) -> str:
        return _notebook.styled(self._value.report().html() + self._figure())

    def _figure(self) -> str:
        if not isinstance(self, result_classes()["Plottable"]):
            return ""
        try:
            plot = evaluate("plot(y)", {"y": self._value}, new_session(embeds_plots=True))
        except Error:
            return ""  # The report stands without it, and `sezon.plot` tells the reason.
        return plot.report().html() if plot else ""

    def to_markdown(self) -> str:
        """The report as Markdown."""
        return self._value.report().markdown()

    def to_latex(self) -> str:
        """The report as LaTeX, for a document that uses booktabs."""
        return self._value.report().latex()

    def to_dict(self) -> Any:
        """Every field with every digit, as in the program's JSON output."""
        return json.loads(self._value.json())

    def __deepcopy__(self: _Self, memo: object) -> _Self:
        return self

    def __copy__(self: _Self) -> _Self:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            f"a {self._value.type_name} cannot leave its process; "
            "send its fields, or `to_dict()`, instead"
        )

    # Terms add up, and a forecast can be shifted and scaled.
    __add__, __radd__ = _arithmetic("a + b"), _arithmetic("b + a")
    __sub__, __rsub__ = _arithmetic("a - b"), _arithmetic("b - a")
    __mul__, __rmul__ = _arithmetic("a * b"), _arithmetic("b * a")
    __truediv__ = _arithmetic("a / b")


class ByMember(Result):
    """A command's result for each column of a DataFrame.

    `results["gnp"]` is one column's result. A field gives that field for all: a pandas Series
    if it is a number or a text, and a DataFrame if it is a series.
    """

    @functools.cached_property
    def _members(self) -> dict[str, Value | Error]:
        return dict(self._value.contents())

    @property
    def failures(self) -> dict[str, Error]:
        """Why each column without a result has none."""
        return {name: one for name, one in self._members.items() if isinstance(one, Error)}

    def __getitem__(self, label: object) -> Any:
        name = _frames.name_of(label)
        member = self._members[name]
        if isinstance(member, Error):
            raise type(member)(f"`{name}` has no result: {member.message}", member.hint)
        return to_python(member)

    @functools.cached_property
    def _successes(self) -> dict[str, Value]:
        return {name: one for name, one in self._members.items() if isinstance(one, Value)}

    def keys(self) -> KeysView[str]:
        """The columns that have a result."""
        return self._successes.keys()

    def items(self) -> ItemsView[str, Any]:
        return {name: to_python(one) for name, one in self._successes.items()}.items()

    def __iter__(self) -> Iterator[str]:
        return iter(self.keys())

    def __len__(self) -> int:
        return len(self._successes)

    def _fields(self) -> dict[str, str]:
        """Under their names in Python. The members have one type, or types of one family."""
        first = to_python(next(iter(self._successes.values()), None))
        names = first if isinstance(first, Record) else getattr(type(first), "_field_names", [])
        return {python_name(name): name for name in names}

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_") and not self:
            self[next(iter(self._members))]  # No member has a result, so this raises the reason.
        if name.startswith("_") or name not in self._fields():
            raise AttributeError(f"these results have no field '{name}'")
        return to_python(self._value.field(self._fields()[name]))

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._fields()]


class Record(dict[str, Any]):
    """A record, whose fields are both items and attributes. A list of them makes a DataFrame."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"this record has no field '{name}'")
        return self[name]


@functools.cache
def result_classes() -> dict[str, type[Result]]:
    """A class for each type of result that the standard library declares."""
    classes: dict[str, type[Result]] = {}
    for declared in library()["types"]:
        parent = classes[declared["parent"]] if declared["parent"] else Result
        classes[declared["name"]] = _result_class(declared, parent)
    terms = {"__module__": "sezon", "__doc__": "Deterministic terms and effects, joined by `+`."}
    return classes | {"Terms": type("Terms", (Result,), terms)}


def _result_class(declared: ResultType, parent: type[Result]) -> type[Result]:
    def reader(name: str) -> Callable[[Result], Any]:
        return lambda self: to_python(self._value.field(name))

    members: dict[str, object] = {
        python_name(field["name"]): property(reader(field["name"]), doc=field["help"])
        for field in declared["fields"]
    }
    inherited = getattr(parent, "_field_names", [])
    members["_field_names"] = inherited + [field["name"] for field in declared["fields"]]
    members |= {"__module__": "sezon", "__doc__": declared["help"]}
    return type(declared["name"], (parent,), members)


def to_python(value: Value | None) -> Any:
    if value is None:
        return None
    match value.type_name:
        case "Nothing" | "Int" | "Number" | "Bool" | "Text" | "Choice":
            return value.contents()
        case "Period":
            return _dates.to_period(_dates.Date(*value.contents())) or Result(value)
        case "List":
            return [to_python(item) for item in value.contents()]
        case "Matrix":
            return np.array(value.contents())
        case "Record":
            return Record((name, to_python(item)) for name, item in value.contents())
        case "Series":
            return _frames.to_series(value.contents())
        case "Panel":
            return _frames.to_frame(value.contents())
        case "ByMember":
            return _gathered(ByMember(value))
        case name:
            return result_classes().get(name, Result)(value)


def _gathered(results: ByMember) -> Any:
    """As one pandas object where the members allow it, and then with a warning for the others."""
    present = results._successes
    kinds = {one.type_name for one in present.values()}
    gathered: pd.Series[Any] | pd.DataFrame
    if kinds == {"Series"}:
        members = [(name, *one.contents()[1:]) for name, one in present.items()]
        gathered = _frames.to_frame(members).reindex(columns=list(results._members))
    elif kinds and kinds <= {"Int", "Number", "Bool", "Text", "Choice", "Period"}:
        by_name = {name: to_python(one) for name, one in present.items()}
        gathered = pd.Series(by_name).reindex(list(results._members))
    else:
        return results
    if failures := results.failures:
        name, error = next(iter(failures.items()))
        warn(f"missing, with no result: {some_of(list(failures))}. For {name}: {error.message}")
    return gathered


def to_engine(value: object, name: str) -> Value:
    """`name` is what messages call it."""
    match value:
        case Result():
            return value._value
        case pd.Series() | pd.DataFrame():
            return _frames.to_engine(value, name)
        case float() if math.isinf(value):
            raise DataError(f"`{name}` is infinite", "a missing value is NaN")
        case bool() | int() | float() | str():
            return Value.scalar(value)
        case pd.Period():
            return Value.period(_dates.from_period(value))
        case np.datetime64():
            return to_engine(pd.Timestamp(value), name)
        case datetime.date() if not pd.isna(value):
            return Value.period(_dates.Date.of_day(value))
        case np.ndarray() if value.dtype.kind == "M":
            return to_engine(list(value), name)
        case np.ndarray() | np.generic() | pd.Index():
            return to_engine(value.tolist(), name)
        case list() | tuple() | range():
            items = (math.nan if item is None or item is pd.NA else item for item in value)
            return Value.list_of([to_engine(item, name) for item in items])
        case dict():
            return Value.record([(key, to_engine(item, key)) for key, item in value.items()])
        case os.PathLike():
            return Value.scalar(os.fsdecode(value))
    raise TypeError(f"`{name}` is a {type(value).__name__}, for which sezon has no type")
