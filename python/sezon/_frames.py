"""Between sezon's series and panels, and pandas' Series and DataFrames."""

import functools
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import numpy.typing as npt
import pandas as pd

from . import _dates
from ._dates import Calendar, Date, Integers
from ._errors import DataError, some_of, warn
from ._native import Value
from ._sessions import read_table

Dated: TypeAlias = "pd.Series[Any] | pd.DataFrame"
Numbers = npt.NDArray[np.float64]
# The name, the first date and the values.
Parts: TypeAlias = tuple[str, tuple[Any, ...], bytes]

_NO_ROW = -1
# Whole numbers within these bounds may be years.
_YEARS = (1600, 2200)


class _Placement(NamedTuple):
    start: Date
    # The row of the data for each period from `start` on; `None` if they follow in turn.
    rows: Integers | None = None
    warnings: tuple[str, ...] = ()


def to_engine(data: Dated, unnamed: str) -> Value:
    """A Series without a name is called `unnamed`."""
    if isinstance(data, pd.Series):
        names = [unnamed if data.name is None else name_of(data.name)]
        subject = f"`{names[0]}`"
    else:
        names, subject = [name_of(column) for column in data.columns.tolist()], "the DataFrame"
    values = _numbers(data, names).reshape(len(data), len(names))
    is_present = ~np.isnan(values)
    if not is_present.any():
        raise DataError(f"{subject} has no observations")
    is_kept, has_value = np.asarray(is_present.any(axis=0)), np.asarray(is_present.any(axis=1))
    if not is_kept.all():
        empty = [name for name, kept in zip(names, is_kept, strict=True) if not kept]
        warn(f"left out, without values: {some_of(empty)}")
        names = [name for name, kept in zip(names, is_kept, strict=True) if kept]
        values = values[:, is_kept]

    index, year_starts = _on_the_calendar(data.index, subject)
    notes = data.attrs.get("sezon", {})
    start, rows, warnings = _placement(index, has_value, notes, subject)
    for message in warnings:
        warn(message)
    if rows is not None:
        values = np.where((rows == _NO_ROW)[:, np.newaxis], np.nan, values[rows])
    if year_starts == 1 and notes.get("frequency") == start.frequency:
        year_starts = notes.get("year_starts", 1)
    start = start._replace(year_starts=year_starts)
    return Value.dated(names, values.tobytes(order="F"), start, isinstance(data, pd.DataFrame))


def to_table(data: Dated) -> tuple[str, int]:
    """As the text of a file for `load`, and the season in which the year of its periods starts."""
    frame = data.to_frame(data.name or "y") if isinstance(data, pd.Series) else data.copy()
    has_dates_in_columns = any(dtype.kind in "OM" for dtype in frame.dtypes)
    is_numbered = frame.index.dtype.kind in "iu" and frame.index.name is None
    keeps_index = not (is_numbered and (has_dates_in_columns or _only_counts(frame.index)))
    frame.index, year_starts = _levels_on_the_calendar(frame.index)
    for position, dtype in enumerate(frame.dtypes):
        if dtype.kind == "O":
            column, starts = _levels_on_the_calendar(pd.Index(frame.iloc[:, position]))
            frame.isetitem(position, column.array)
            year_starts = max(year_starts, starts)
    return frame.to_csv(index=keeps_index), year_starts


def name_of(label: object) -> str:
    return " ".join(map(str, label)) if isinstance(label, tuple) else str(label)


def _numbers(data: Dated, names: list[str]) -> Numbers:
    types = [data.dtype] if isinstance(data, pd.Series) else data.dtypes.tolist()
    # pandas would turn dates, and texts such as "1.000", into numbers without a word.
    for position, dtype in enumerate(types):
        if dtype.kind not in "fiub":
            column = data if isinstance(data, pd.Series) else data.iloc[:, position]
            kind = pd.api.types.infer_dtype(column)
            if kind not in ("floating", "integer", "mixed-integer-float", "decimal", "empty"):
                raise DataError(
                    f"`{names[position]}` does not hold numbers",
                    "put the dates in the index and leave other columns out, or let "
                    "`sezon.load(data)` work out the layout",
                )
    if any(dtype.kind == "O" for dtype in types):
        data = data.astype("Float64")
    return data.to_numpy(dtype=np.float64, na_value=np.nan)


def _only_counts(index: "pd.Index[Any]") -> bool:
    """Whether it holds the numbers of rows, and not years or codes such as 199201."""
    if index.dtype.kind not in "iu" or index.empty:
        return False
    is_like_years = _YEARS[0] <= index.min() and index.max() <= _YEARS[1]
    return not is_like_years and index.min() < 100 * _YEARS[0]


def _levels_on_the_calendar(index: "pd.Index[Any]") -> tuple["pd.Index[Any]", int]:
    """With its periods as sezon dates them. Also gives the season in which their year starts."""
    levels, year_starts = [], 1
    for number in range(index.nlevels):
        level = index.get_level_values(number)
        if (periods := _dates.as_periods(level)) is not None:
            periods, year_starts = _dates.on_the_calendar(periods)
            level = periods.rename(level.name)
        levels.append(level)
    return pd.MultiIndex.from_arrays(levels) if len(levels) > 1 else levels[0], year_starts


def _on_the_calendar(index: "pd.Index[Any]", subject: str) -> tuple["pd.Index[Any]", int]:
    if _only_counts(index):
        raise DataError(
            f"the index of {subject} has no dates",
            "give it a PeriodIndex or a DatetimeIndex, or date the values with "
            '`sezon.series(values, start="1990Q1")`',
        )
    if any(index.get_level_values(level).hasnans for level in range(index.nlevels)):
        raise DataError(f"the index of {subject} has a missing date", "drop that row, or date it")
    if index.dtype.kind in "iu" and index.name is None and index.max() <= _YEARS[1]:
        warn(
            f"the index of {subject} was read as years; give it a name or periods if that is right"
        )
    return _levels_on_the_calendar(index)


def _placement(
    index: "pd.Index[Any]", has_value: npt.NDArray[np.bool_], notes: dict[str, int], subject: str
) -> _Placement:
    frequency = notes.get("frequency")
    if isinstance(index, pd.PeriodIndex):
        seasons = _dates.seasons_in_year(index)
        if seasons is not None and _dates.follow_in_turn(index):
            return _Placement(_dates.date_in_year(index[0], seasons))
        frequency = _dates.stated_frequency(index, frequency)
    elif index.names != ["year", "season"]:
        frequency = None
    levels = [index.get_level_values(level).astype(str).tolist() for level in range(index.nlevels)]
    dates = map("\t".join, zip(*levels, strict=True))
    # With a half added, the reader takes the number of a row for neither a season nor a year.
    table = "".join(
        f"{date}\t{row}.5\n" if is_present else f"{date}\t\n"
        for row, (date, is_present) in enumerate(zip(dates, has_value.tolist(), strict=True))
    )
    return _read_placement(table, index.nlevels, frequency, subject)


@functools.lru_cache(maxsize=4)
def _read_placement(table: str, levels: int, frequency: int | None, subject: str) -> _Placement:
    """Has `load` read the dates beside the numbers of their rows, so it treats them as a file's."""
    source = (
        f'load "-" separator "\\t" decimal point header none layout wide missing_codes none '
        f"time {list(range(1, levels + 1))} frequency {frequency or 'auto'}"
    )
    try:
        panel, warnings = read_table(source, {}, table, f"the index of {subject}")
    except DataError as error:
        way = 'Options go with `load`, as in `sezon.load(y, duplicates="mean", frequency=12)`'
        raise DataError(error.message, f"{error.hint}. {way}" if error.hint else way) from None
    _, start, values = panel.contents()[0]
    rows = np.nan_to_num(np.frombuffer(values), nan=_NO_ROW).astype(np.int64)
    return _Placement(Date(*start), rows, tuple(warnings))


def to_series(parts: Parts) -> "pd.Series[float]":
    name, start, values = parts
    calendar, numbers = Calendar.starting(Date(*start)), np.frombuffer(values)
    steps = calendar.step(Date(*start)) + np.arange(len(numbers))
    series: pd.Series[float] = pd.Series(numbers.copy(), index=calendar.index(steps), name=name)
    _add_notes(series, calendar)
    return series


def to_frame(members: list[Parts]) -> pd.DataFrame:
    """The members must have one calendar."""
    calendar = Calendar.starting(Date(*members[0][1]))
    starts = [calendar.step(Date(*start)) for _, start, _ in members]
    columns = [np.frombuffer(values) for *_, values in members]
    first = min(starts)
    end = max(start + len(column) for start, column in zip(starts, columns, strict=True))
    table = np.full((len(members), end - first), np.nan)
    for row, start, column in zip(table, starts, columns, strict=True):
        row[start - first : start - first + len(column)] = column
    names = [name for name, *_ in members]
    frame = pd.DataFrame(table.T, index=calendar.index(np.arange(first, end)), columns=names)
    _add_notes(frame, calendar)
    return frame


def _add_notes(data: Dated, calendar: Calendar) -> None:
    if notes := calendar.notes():
        data.attrs["sezon"] = notes
