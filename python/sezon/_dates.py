"""Between sezon's calendars and pandas' periods."""

import datetime
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._errors import DataError, warn

Integers = npt.NDArray[np.int64]

_MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split()
_WEEKDAYS = "MON TUE WED THU FRI SAT SUN".split()
_MONDAY, _SUNDAY = 0, 6
WEEKLY = 52
# pandas counts its periods from 1970, and sezon its days from a Monday.
_FIRST_YEAR = 1970
_FIRST_DAY = datetime.date(_FIRST_YEAR, 1, 1).toordinal() - 1


class Date(NamedTuple):
    """A period as the engine takes and gives it."""

    year: int
    season: int
    frequency: int | None
    day: tuple[int, int, int] | None = None
    # The season of the calendar in which the year starts.
    year_starts: int = 1

    @classmethod
    def of_day(cls, day: datetime.date | pd.Period) -> "Date":
        return cls(day.year, 1, None, (day.year, day.month, day.day))

    def day_number(self) -> int | None:
        return None if self.day is None else datetime.date(*self.day).toordinal() - 1


@dataclass(frozen=True)
class Calendar:
    """Numbers the periods of a series, so that consecutive ones have consecutive steps."""

    frequency: int
    year_starts: int
    # That of the first date; `None` unless the periods are dated by a day.
    weekday: int | None

    @classmethod
    def starting(cls, start: Date) -> "Calendar":
        day = start.day_number()
        return cls(start.frequency or 7, start.year_starts, None if day is None else day % 7)

    @property
    def has_periods(self) -> bool:
        """Whether pandas has such periods."""
        return self.weekday is not None or 12 % self.frequency == 0

    def step(self, date: Date) -> int:
        day = date.day_number()
        if day is None:
            return date.year * self.frequency + date.season - 1
        return day // 7 if self.frequency == WEEKLY else day // 7 * self.frequency + day % 7

    def index(self, steps: Integers) -> "pd.Index[Any]":
        cycles, seasons = np.divmod(steps, self.frequency)
        if not self.has_periods:
            return pd.MultiIndex.from_arrays([cycles, seasons + 1], names=["year", "season"])
        if self.weekday is None:
            return self._parts_of_years(steps - _FIRST_YEAR * self.frequency)
        if self.frequency != WEEKLY:
            return _periods(7 * cycles + seasons - _FIRST_DAY, "D")
        # sezon takes a week to begin on its date if that is a Sunday or a Monday.
        last_day = (self.weekday - 1) % 7 if self.weekday in (_SUNDAY, _MONDAY) else self.weekday
        days = _periods(7 * steps + self.weekday - _FIRST_DAY, "D")
        return days.asfreq(f"W-{_WEEKDAYS[last_day]}")

    def _parts_of_years(self, ordinals: Integers) -> pd.PeriodIndex:
        if self.frequency == 4:
            last_month = _MONTHS[3 * (self.year_starts - 1) - 1]
            return _periods(ordinals, "Q").asfreq(f"Q-{last_month}")
        if self.frequency == 1:
            return _periods(ordinals, "Y")
        months = 12 // self.frequency
        return _periods(ordinals * months, f"{months}M")

    def notes(self) -> dict[str, int] | None:
        """What an index cannot tell, and so is kept in the `attrs` of a pandas object."""
        is_daily = self.weekday is not None and self.frequency != WEEKLY
        if is_daily or not self.has_periods or (self.year_starts > 1 and self.frequency != 4):
            return {"frequency": self.frequency, "year_starts": self.year_starts}
        return None


def _periods(ordinals: Integers, unit: str) -> pd.PeriodIndex:
    return pd.PeriodIndex.from_ordinals(ordinals, freq=unit)


def to_period(date: Date) -> pd.Period | None:
    """`None` if pandas has no such period."""
    calendar = Calendar.starting(date)
    if not calendar.has_periods or (date.frequency is None and date.day is None):
        return None
    period: pd.Period = calendar.index(np.array([calendar.step(date)]))[0]
    return period


def from_period(period: pd.Period) -> Date:
    periods, _ = on_the_calendar(pd.PeriodIndex([period]))
    frequency = seasons_in_year(periods)
    return Date.of_day(periods[0]) if frequency is None else date_in_year(periods[0], frequency)


def date_in_year(period: pd.Period, frequency: int) -> Date:
    first_month = period.asfreq("M", how="S")
    return Date(first_month.year, (first_month.month - 1) * frequency // 12 + 1, frequency)


def seasons_in_year(periods: pd.PeriodIndex) -> int | None:
    """Of periods that are on the calendar. `None` for days."""
    unit = periods.freqstr.lstrip("0123456789").partition("-")[0]
    months = {"M": 1, "Q": 3, "Y": 12}.get(unit, 0) * _multiple(periods)
    return 12 // months if months and 12 % months == 0 else None


def stated_frequency(periods: pd.PeriodIndex, noted: int | None) -> int | None:
    """The frequency that `load` must be told, since it could not see it in these periods."""
    if seasons := seasons_in_year(periods):
        return seasons if _multiple(periods) > 1 else None
    # A note on the days in a week may have outlived a selection of other days.
    are_adjacent = len(periods) == 1 or np.abs(_spacing(periods)).min() == 1
    return noted if are_adjacent and noted == periods.day_of_week.max() + 1 else None


def _spacing(periods: pd.PeriodIndex) -> Integers:
    return np.diff(periods.view(np.int64))


def follow_in_turn(periods: pd.PeriodIndex) -> bool:
    return bool((_spacing(periods) == _multiple(periods)).all())


def _multiple(periods: pd.PeriodIndex) -> int:
    digits = periods.freqstr[: -len(periods.freqstr.lstrip("0123456789"))]
    return int(digits or 1)


def as_periods(dates: "pd.Index[Any]") -> pd.PeriodIndex | None:
    """If they are periods in any form, or stamps whose frequency says that they end a period."""
    if isinstance(dates, pd.PeriodIndex):
        return dates
    if isinstance(dates, pd.DatetimeIndex):
        unit = (dates.freqstr or "").partition("-")[0]
        return dates.tz_localize(None).to_period() if unit in ("W", "QE", "YE") else None
    if dates.dtype.kind != "O" or pd.api.types.infer_dtype(dates.to_numpy()) != "period":
        return None
    return pd.PeriodIndex(dates.to_numpy())


def on_the_calendar(periods: pd.PeriodIndex) -> tuple[pd.PeriodIndex, int]:
    """The same periods as sezon dates them, and the season in which their year starts."""
    unit, _, ending = periods.freqstr.partition("-")
    if unit == "W":
        return _days_of_weeks(periods, ending), 1
    if unit == "B":
        return periods.asfreq("D"), 1
    if unit not in ("Q", "Y") or ending == "DEC":
        if seasons_in_year(periods) is None and unit != "D":
            raise DataError(
                f"periods of the frequency {periods.freqstr} are not read",
                "sezon takes days, weeks, months, quarters, half-years and years",
            )
        months = 12 // (seasons_in_year(periods) or 12)
        if _multiple(periods) > 1 and (periods[0].asfreq("M", how="S").month - 1) % months:
            _warn_of_straddling(periods, "its first month")
        return periods, 1
    first_month = _MONTHS.index(ending) + 1
    if unit == "Q" and first_month % 3 == 0:
        return periods.asfreq("Q"), first_month // 3 + 1
    months_to_middle = 1 if unit == "Q" else 5
    _warn_of_straddling(periods, "its middle")
    return periods.asfreq("M", how="S").shift(months_to_middle).asfreq(unit), 1


def _warn_of_straddling(periods: pd.PeriodIndex, part: str) -> None:
    warn(
        f"these periods of the frequency {periods.freqstr} are not those of the calendar; "
        f"each is dated by the one that holds {part}"
    )


def _days_of_weeks(weeks: pd.PeriodIndex, last_day: str) -> pd.PeriodIndex:
    if last_day == "SUN":
        return weeks.asfreq("D", how="S")
    if last_day == "MON":
        warn("weeks from Tuesday to Monday are taken as the nearest weeks from Monday to Sunday")
        return weeks.asfreq("D", how="S").shift(-1)
    return weeks.asfreq("D", how="E")
