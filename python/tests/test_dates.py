"""pandas' indices, in and out."""

import warnings

import numpy as np
import pandas as pd
import pytest

import sezon


def dated(index):
    return pd.Series(np.sqrt(np.arange(1.0, len(index) + 1)), index=index, name="y")


def there_and_back(data):
    return sezon.run("data", data=data).value


def days(frequency, periods=40, **options):
    return pd.date_range("2020-01-01", periods=periods, freq=frequency, **options)


@pytest.mark.parametrize(
    "frequency", ["M", "Q", "Y", "6M", "Q-MAR", "Q-SEP", "D", "W-SUN", "W-SAT", "W-WED"]
)
def test_periods_come_back_as_they_went_in(frequency):
    y = dated(pd.period_range("2020-01-01", periods=30, freq=frequency))
    y.iloc[5] = np.nan
    assert there_and_back(y).equals(y)
    assert there_and_back(y.iloc[::-1].dropna()).equals(y)
    assert sezon.end(y) == y.index[-1]
    assert sezon.run("y[date]", y=y, date=y.index[7]).value == y.iloc[7]


def test_a_fiscal_quarter_is_its_season():
    y = dated(pd.period_range("2005Q1", periods=8, freq="Q-MAR"))
    assert sezon.run('"{start(y)} {season(start(y))}"', y=y).value == "2004Q2 1"


INDICES = {
    "month starts without a frequency": pd.DatetimeIndex(days("MS").tolist()),
    "quarter ends": days("QE"),
    "newest first, with a gap": days("MS").delete(7)[::-1],
    "weekdays": days("B"),
    "Sundays": pd.DatetimeIndex(days("W").tolist()),
    "a time zone": days("MS", tz="Asia/Tokyo"),
    "local midnights in UTC": days("MS", tz="Europe/Berlin").tz_convert("UTC"),
    "texts": pd.Index([f"{year}Q{quarter}" for year in (1990, 1991) for quarter in (1, 2, 3, 4)]),
    "years": pd.Index(range(1990, 2020), name="year"),
    "years and months": pd.MultiIndex.from_product([[2000, 2001], range(1, 13)]),
}


@pytest.mark.parametrize("kind", INDICES)
def test_other_indices_are_read_as_load_reads_them_in_a_file(kind):
    y = dated(INDICES[kind])
    y.rename_axis(["year", "month"] if y.index.nlevels > 1 else "date").to_csv("y.csv")
    with warnings.catch_warnings(record=True) as from_file:
        warnings.simplefilter("always")
        expected = sezon.load("y.csv")["y"]
    with warnings.catch_warnings(record=True) as from_index:
        warnings.simplefilter("always")
        found = there_and_back(y)
    assert found.equals(expected) and isinstance(found.index, pd.PeriodIndex)
    assert len(from_index) == len(from_file) == (kind == "local midnights in UTC")


def test_repeated_dates_are_refused_until_load_is_told_what_to_do():
    hourly = dated(days("h", periods=96))
    with pytest.raises(sezon.DataError, match=r"(?s)hours are not read.*sezon\.load"):
        there_and_back(hourly)
    totals = sezon.load(hourly, duplicates="sum")["y"]
    np.testing.assert_allclose(totals, hourly.resample("D").sum())
    with pytest.raises(sezon.DataError, match="both dated 2020M2"):
        there_and_back(dated(pd.PeriodIndex(["2020-01", "2020-02", "2020-02"], freq="M")))


def test_load_takes_a_long_table():
    long = pd.DataFrame(
        {"shop": ["a"] * 6 + ["b"] * 6, "date": [*days("MS", 6)] * 2, "sales": np.arange(12) / 7}
    )
    assert sezon.load(long)["b"].tolist() == long["sales"][6:].tolist()


@pytest.mark.parametrize(
    "source",
    [
        'series(1..20, start: date("2020-01-06"), frequency: 6)',
        'series([1, 2, 3, 4, 5, missing, missing, 8], start: date("2020-01-06"), frequency: 7)',
        "series(1..30, start: period(2000, 5), frequency: 13)",
        'load("y.csv", year_starts: 4).y',
    ],
)
def test_a_calendar_that_pandas_lacks_survives_the_trip(source):
    dated(days("MS")).to_csv("y.csv")
    facts = '"{frequency(y)} {start(y)} {end(y)} {season(start(y))}"'
    run = sezon.run(f"let y = {source}; {facts}")
    assert sezon.run(facts, y=2 * run["y"]).value == run.value


def test_periods_off_the_calendar_draw_a_warning():
    winters = dated(pd.period_range("2020Q1", periods=8, freq="Q-NOV"))
    with pytest.warns(sezon.SezonWarning, match="holds its middle"):
        assert sezon.start(winters) == pd.Period("2020Q1")


def test_columns_keep_their_own_spans_and_an_empty_one_is_left_out():
    y = dated(pd.period_range("2020-01", periods=12, freq="M"))
    frame = pd.DataFrame({"a": y[:6], 7: y[3:].astype("Float64"), "none": np.nan})
    with pytest.warns(sezon.SezonWarning, match="without values: none"):
        back = there_and_back(frame)
    assert back.equals(pd.DataFrame({"a": y[:6], "7": y[3:]}))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (pd.Series([1.0, 2.0]), "has no dates"),
        (dated(pd.RangeIndex(2000, 3000)), "has no dates"),
        (dated(days("MS"))[:0], "no observations"),
        (dated(days("MS")).reset_index(), "`index` does not hold numbers"),
        (dated(days("MS")).astype(str), "does not hold numbers"),
        (dated(days("MS")) * np.inf, "too large"),
        (dated(pd.DatetimeIndex(["2020-01-01", None])), "missing date"),
        (dated(pd.period_range("2020", periods=3, freq="h")), "not read"),
        (dated(days("10D")), "10 days apart"),
        (pd.concat([dated(days("MS"))] * 2, axis=1), "both named"),
    ],
)
def test_what_cannot_be_dated_is_refused_with_its_cause(data, words):
    with pytest.raises(sezon.DataError, match=words):
        there_and_back(data)


def test_fiscal_periods_keep_their_dates_wherever_they_stand():
    y = dated(pd.period_range("2000Q1", periods=12, freq="Q-MAR", name="date"))
    long = pd.concat({"y": y, "z": -y}, names=["key"]).rename("value")
    for table in [y, y.reset_index(), long, long.reset_index().set_axis(range(1700, 1724))]:
        assert sezon.load(table)["y"].equals(y) and sezon.load(table).shape[1] <= 2
    for kind in [object, "category"]:
        assert there_and_back(y.set_axis(y.index.astype(kind))).equals(y)


def test_weeks_from_resample_end_on_their_dates():
    totals = dated(days("D", periods=140)).resample("W").sum()
    assert there_and_back(totals).equals(totals.to_period())


def test_a_note_on_the_calendar_does_not_outlive_its_days():
    daily = there_and_back(dated(days("D")))
    assert sezon.frequency(daily[daily.index.day_of_week < 5]) == 5


def test_undated_values_can_be_given_their_dates():
    for values in [pd.Series([1.0, np.nan, 3.0]), [1, None, 3]]:
        assert sezon.series(values, start="1990Q2").dropna().index[-1] == pd.Period("1990Q4")


@pytest.mark.parametrize(
    "index",
    [days("QE-JAN"), pd.period_range("2020-04", periods=8, freq="6M"), pd.RangeIndex(1700, 1800)],
)
def test_a_doubtful_index_draws_a_warning(index):
    with pytest.warns(sezon.SezonWarning, match="not those of the calendar|read as years"):
        there_and_back(dated(index))
