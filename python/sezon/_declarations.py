"""What the standard library declares, as the engine describes it."""

import functools
import json
import keyword
from typing import TypedDict

from ._native import Session


class Alternative(TypedDict, total=False):
    """One of the types that something may have."""

    kind: str
    name: str
    item: list["Alternative"]


class Field(TypedDict):
    name: str
    help: str
    type: list[Alternative]


class Parameter(Field):
    default: str | None
    is_variadic: bool


class Form(TypedDict):
    parameters: list[Parameter]
    result: list[Alternative]


class Command(TypedDict):
    name: str
    help: str
    forms: list[Form]


class ResultType(TypedDict):
    name: str
    help: str
    parent: str | None
    fitted_by: str | None
    fields: list[Field]


class Library(TypedDict):
    commands: list[Command]
    constants: list[Field]
    types: list[ResultType]


@functools.cache
def library() -> Library:
    session = Session(seed=1, threads=1, out="", memory=100, embeds_plots=False)
    declared: Library = json.loads(session.declarations())
    return declared


def python_name(name: str) -> str:
    """`test hegy` is `test_hegy`, and `with` is `with_`."""
    return name.replace(" ", "_") + ("_" if keyword.iskeyword(name) else "")


def has_kind(types: list[Alternative], kind: str) -> bool:
    return any(one["kind"] == kind for one in types)


def choices(types: list[Alternative]) -> list[str]:
    return [one["name"] for one in types if one["kind"] == "Choice"]


def default_value(source: str) -> object:
    """A number, a list or a text as itself, and a choice or a term as its words."""
    try:
        return json.loads(source)
    except ValueError:
        return source
