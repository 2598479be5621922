"""Sets sezon's national days off beside those of PyPI's `holidays`, from 2000 to 2030.

Its argument is the path of sezon. Years for which `holidays` has no calendar are left out.
"""

import json
import subprocess
import sys

import holidays

COUNTRIES = "US CA MX BR GB DE FR IT ES NL PL SE JP AU ZA".split()
YEARS = range(2000, 2031)
SATURDAY = 5


def theirs(country: str, year: int) -> set[str]:
    subdivision = "ENG" if country == "GB" else None
    days = holidays.country_holidays(country, subdiv=subdivision, years=year)
    return {day.isoformat() for day in days if day.year == year and day.weekday() < SATURDAY}


def ours(program: str, country: str, years: list[int]) -> set[str]:
    code = f'[holiday_dates("{country}", year) for year in {years}]'
    done = subprocess.run(
        [program, "--format", "json", "-e", code], capture_output=True, check=True
    )
    return {day for year in json.loads(done.stdout)["value"] for day in year}


def compare(program: str) -> None:
    print(f"{'country':8}{'years':>6}{'days':>6}{'ours in theirs':>16}{'theirs in ours':>16}")
    for country in COUNTRIES:
        years = [year for year in YEARS if theirs(country, year)]
        own = ours(program, country, years)
        other = {day for year in years for day in theirs(country, year)}
        shares = "".join(f"{len(own & other) / len(days):>16.1%}" for days in (own, other))
        print(f"{country:8}{len(years):>6}{len(own):>6}{shares}")


compare(sys.argv[1])
