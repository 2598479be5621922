"""The commands as functions, and scripts."""

import inspect
import pickle
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import sezon
from sezon import _declarations, _stubs

Y = 'let y = log(dataset("us_production").production);'


def test_the_readme_analysis_from_pandas_has_the_digits_of_the_program(project, program_values):
    path = project / "examples/us_unemployment.csv"
    rate = pd.read_csv(path, index_col=0, parse_dates=True)["UNRATENSA"]
    analysis, adjusted, forecast = program_values(
        "analyze log(UNRATENSA); adjust UNRATENSA; forecast UNRATENSA horizon 6;", "--data", path
    )
    assert sezon.analyze(sezon.log(rate)).to_dict() == analysis
    assert sezon.adjust(rate).adjusted.tolist() == adjusted["adjusted"]["values"]
    median = sezon.forecast(rate, horizon=6).median
    assert median.tolist() == forecast["median"]["values"]
    assert median.index.equals(pd.period_range("2025-03", periods=6, freq="M"))


def test_options_choices_terms_and_models_mean_what_they_do_in_a_script(y, program_values):
    model = sezon.par(y, 2, with_=sezon.seasonal + sezon.outlier(pd.Period("1975Q1")))
    found = [
        sezon.test_hegy(y, lags=4, reps=500).seasonal.p,
        sezon.par(y=y, order=2, with_="seasonal + outlier(1975Q1)").phi.tolist(),
        sezon.test_periodicity(model).p,
        sezon.par(y, order=1, with_=None, criterion=None).rss,
        sezon.arima(y, order=[0, 1, 1], seasonal=(0, 1, 1), effects=sezon.shift("1975Q1")).loglik,
        (100 * sezon.forecast(model, horizon=np.int64(2)) - 1).mean.tolist(),
        sezon.compare(model, sezon.seasonal_naive(y), holdout=8).best,
    ]
    assert found == program_values(
        Y
        + """(test hegy y lags 4 reps 500).seasonal.p;
        let m = par y order 2 with seasonal + outlier(1975Q1); m.phi; (test periodicity m).p;
        (par y order 1 with none).rss;
        (arima y order [0, 1, 1] seasonal [0, 1, 1] effects shift(1975Q1)).loglik;
        values((100 * forecast(m, horizon: 2) - 1).mean);
        compare(m, seasonal_naive(y), holdout: 8).best;"""
    )


def test_every_command_has_its_help_and_defaults_that_can_be_passed(y):
    for command in _declarations.library()["commands"]:
        function = getattr(sezon, _declarations.python_name(command["name"]))
        assert function.__doc__.split()[:3] == command["help"].split()[:3]
        assert pickle.loads(pickle.dumps(function)) is function
    for function in [sezon.par, sezon.test_adf, sezon.ets, sezon.structural, sezon.hp_filter]:
        _, *options = inspect.signature(function).parameters.values()
        defaults = {option.name: option.default for option in options}
        assert function(y, **defaults).to_dict() == function(y).to_dict()


def test_the_stubs_are_current(project):
    stored = (project / "python/sezon/_commands.pyi").read_text(encoding="utf-8")
    assert stored == _stubs.stubs(), "run `python -m sezon._stubs > python/sezon/_commands.pyi`"


def test_a_result_shows_its_report_and_in_a_notebook_its_plot(y, tmp_path):
    forecast = sezon.forecast(y.rename("<b>$1"))
    assert isinstance(forecast, sezon.Forecast) and "median" in dir(forecast)
    html = forecast._repr_html_()
    assert "<table>" in html and "<svg" in html and "<b>" not in html
    assert "<b>$1" in repr(forecast) and not list(tmp_path.iterdir())


def test_a_dataframe_gives_a_result_for_each_column_and_names_those_without(y):
    frame = pd.DataFrame({"y": y, "flat": 1.0, "late": y["1970":]})
    tests = sezon.test_hegy(frame, reps=200)
    assert list(tests) == ["y", "late"] and "constant" in tests.failures["flat"].message
    with pytest.warns(sezon.SezonWarning, match="no result: flat"):
        statistics = tests.seasonal.statistic
    assert statistics["late"] == sezon.test_hegy(y["1970":], reps=200).seasonal.statistic
    assert statistics.isna().tolist() == [False, True, False]
    with pytest.raises(sezon.DataError, match="`flat` has no result"):
        tests["flat"]
    medians = sezon.forecast(sezon.par(frame[["y", "late"]], order=1)).median
    assert medians["y"].equals(sezon.forecast(sezon.par(y, order=1)).median)


def test_a_script_starts_from_the_seed_and_calls_go_on_from_each_other(y, program_values):
    code = "let m = par y order 1; random_normal(k); r.a + sum(xs);"
    run = sezon.run(code, y=y, k=2, r={"a": 1}, xs=np.array([1, 2.5]))
    assert run.shown == [*program_values("random_normal(2)"), 4.5]
    assert isinstance(run["m"], sezon.Model) and repr(run).endswith("4.5")
    assert sezon.random_normal(2) == run.shown[0] != sezon.random_normal(2)
    sezon.configure(seed=5)
    assert [sezon.run("random_normal(2)").value] == program_values("random_normal(2)", "--seed=5")


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda y: sezon.par(y, ordr=2), sezon.ScriptError, "did you mean `order`"),
        (lambda y: sezon.par(y, criterion="bicc"), sezon.ScriptError, "choices are `bic`, `aic`"),
        (lambda y: sezon.par(y, order=1.5), sezon.ScriptError, "must be an Int"),
        (lambda y: sezon.par(y, 1, order=2), TypeError, "twice"),
        (lambda y: sezon.par(y, order=object()), TypeError, "has no type"),
        (lambda y: sezon.test_hegy(y[:6]), sezon.DataError, "at least"),
        (lambda y: sezon.outlier("01/02/1992"), sezon.DataError, "not a date"),
        (lambda y: sezon.run("1;\nforcast y;", y=y), sezon.ScriptError, "^line 2: unknown"),
        (lambda y: sezon.run('load "-"'), sezon.DataError, "not read here"),
        (lambda y: sezon.run('save 1 to "../x.json"'), sezon.DataError, r"configure\(out="),
        (lambda y: sezon.configure(threads=0), sezon.DataError, "between 1 and"),
        (lambda y: pickle.dumps(sezon.par(y)), TypeError, "cannot leave its process"),
    ],
)
def test_errors_are_exceptions_with_the_message_and_the_hint(y, call, kind, words):
    with pytest.raises(kind, match=words) as caught:
        call(y)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_run_that_outgrows_the_memory_fails_and_gives_it_back():
    sezon.configure(memory=60)
    with pytest.raises(sezon.LimitError, match=r"configure\(memory="):
        sezon.run("len([random_normal(1000) for i in 1..100000])")
    assert sezon.run("len([random_normal(1000) for i in 1..500])").value == 500


def test_a_warning_points_at_the_callers_line(y):
    with pytest.warns(sezon.SezonWarning, match="outside the sample") as caught:
        sezon.run("y[1950Q1..]", y=y)
    assert caught[0].filename == __file__


def test_files_go_where_the_caller_says_and_read_back(y, tmp_path):
    path = tmp_path / "new/y.csv"
    for _ in range(2):
        assert sezon.save(y, path).path == str(path)
        assert sezon.load(path).iloc[:, 0].equals(y)
    assert sezon.plot(y, to="y.svg").path == "y.svg" and (tmp_path / "y.svg").exists()


def test_the_program_has_its_exit_statuses_and_does_not_import_pandas(program):
    statuses = [
        subprocess.run([program, "-e", code], capture_output=True).returncode
        for code in ["1", "assert false", "1 +"]
    ]
    assert statuses == [0, 1, 2]
    check = "import sys, sezon._program; assert 'pandas' not in sys.modules"
    subprocess.run([sys.executable, "-c", check], check=True)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual_runs(project, page, monkeypatch):
    monkeypatch.chdir(project)
    blocks = re.findall(r"(?s)```python\n(.*?)```", (project / page).read_text(encoding="utf-8"))
    # The page's example for a cluster runs in test_workers.py.
    names = {}
    exec("\n".join(block for block in blocks if "dask" not in block), names)
    assert names["forecast"].median.index[-1] == pd.Period("2025-08")


def test_a_field_called_values_and_labels_that_are_numbers(y):
    correlograms = sezon.acf(pd.DataFrame({1: y, 2: y**2}))
    assert correlograms.values[1] == correlograms[1].values == sezon.acf(y).values


def test_importing_everything_leaves_pythons_own_names():
    check = "from sezon import *; assert test_hegy and sum([[1]], []) == [1]"
    subprocess.run([sys.executable, "-c", check], check=True)
