"""Interrupts, threads and processes."""

import multiprocessing
import os
import re
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import dask.dataframe as dd
import pandas as pd
import pytest
from distributed import Client, LocalCluster

import sezon

ENDLESS = "replicate 1000000 { len([0 for i in 1..1000000]) };"


@pytest.mark.parametrize("code", [ENDLESS, "for i in 1..1000000 { for j in 1..1000000 {} }"])
def test_ctrl_c_stops_a_run_while_another_thread_goes_on(code):
    # The timer could not fire if the run held the interpreter lock.
    timer = threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        sezon.run(code)
    assert sezon.sqrt(4) == 2


def test_ctrl_c_ends_the_program_with_its_status(program):
    running = subprocess.Popen([program, "-e", f"1; {ENDLESS}"], stdout=subprocess.PIPE)
    running.stdout.readline()
    running.send_signal(signal.SIGINT)
    assert running.wait(30) == 130


def p_value(y):
    return sezon.test_hegy(y, reps=300).nyquist.p


def test_threads_and_forked_processes_get_the_same_digits(y):
    samples = [y[first:] for first in range(4)]
    expected = [p_value(sample) for sample in samples]
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(p_value, samples)) == expected
    results = multiprocessing.get_context("fork").Queue()
    child = multiprocessing.get_context("fork").Process(target=lambda: results.put(p_value(y)))
    child.start()
    try:
        assert results.get(timeout=60) == expected[0]
    finally:
        child.kill()


def test_the_manuals_dask_example_gives_the_digits_of_one_process(project):
    page = (project / "docs/python.md").read_text(encoding="utf-8")
    (example,) = [one for one in re.findall(r"(?s)```python\n(.*?)```", page) if "dask" in one]
    names = {"__name__": "__main__"}
    exec(example, names)

    wide = sezon.dataset("us_macro").iloc[:, :8].to_timestamp().rename_axis("date")
    long = wide.melt(var_name="key", ignore_index=False).dropna().reset_index()
    shuffled = long.sample(frac=1, random_state=1)
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with LocalCluster(host="127.0.0.1", processes=True, **options) as cluster, Client(cluster):
        found = names["forecast_all"](dd.from_pandas(shuffled, npartitions=4)).compute()

    expected = sezon.forecast(wide, horizon=8)
    assert len(found) == 8 * 8
    for field in ["median", "lower", "upper"]:
        table = found.pivot(index="period", columns="key", values=field)[wide.columns]
        pd.testing.assert_frame_equal(
            table.set_axis(pd.PeriodIndex(table.index, freq="Q")),
            getattr(expected, field),
            check_exact=True,
            check_names=False,
            check_column_type=False,
        )
