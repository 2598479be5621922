"""Times what the Python package and the language server add. It needs the wheel installed."""

import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from typing import IO, Any

import numpy as np
import pandas as pd

import sezon

FITS = 500
AIRLINE = "order [0, 1, 1] seasonal [0, 1, 1]"
# Ten lines, which are repeated under other names.
PARAGRAPH = """\
## Tests and forecasts one series.
fn study_N(y: Series, lags: Int = 4) -> Number {
    let model = arima y order [0, 1, 1] seasonal [0, 1, 1] effects shift(1975Q1);
    let roots = test hegy y lags lags with seasonal + trend;
    if roots.seasonal.p < 0.05 { print "größe {roots.seasonal.statistic:.2}"; }
    mean([value * 100 for value in values((forecast model horizon 8).median)])
}
let y_N = log(dataset("us_production").production);
par y_N order auto;
print study_N(y_N) + (test periodicity y_N).p;
"""


def median_ms(job: Callable[[], object], runs: int) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return 1e3 * statistics.median(times)


def added_to_a_fit(y: "pd.Series[float]") -> float:
    """The time of a call, less that of the same fit inside a script's loop."""
    loop = f"for i in 1..{FITS} {{ let m = arima y {AIRLINE}; }}"
    fit = median_ms(lambda: sezon.run(loop, y=y), 5) / FITS
    return median_ms(lambda: sezon.arima(y, order=[0, 1, 1], seasonal=[0, 1, 1]), FITS) - fit


def passing_in(series: int, length: int) -> float:
    dates = pd.date_range("1990-01-01", periods=length, freq="MS")
    values = np.random.default_rng(1).normal(size=(length, series))
    frame = pd.DataFrame(values, index=dates, columns=[f"y{number}" for number in range(series)])
    return median_ms(lambda: sezon.frequency(frame), 7)


def send(stream: IO[bytes], **message: Any) -> None:
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    stream.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
    stream.flush()


def receive(stream: IO[bytes]) -> Any:
    length = int(stream.readline().split(b":")[1])
    stream.readline()
    return json.loads(stream.read(length))


def diagnostics(lines: int) -> float:
    """From a change to its errors, for a script that ends in an open brace and a slip."""
    paragraphs = [PARAGRAPH.replace("_N", f"_{number}") for number in range(lines // 10)]
    text = "".join(paragraphs) + "if true { forcast y_1"
    document = {"uri": "untitled:1", "version": 1}
    command = [sys.executable, "-m", "sezon", "lsp"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        requests, answers = server.stdin, server.stdout
        assert requests and answers
        send(requests, id=1, method="initialize", params={"capabilities": {}})
        receive(answers)
        send(requests, method="initialized", params={})

        def change() -> None:
            params = {"textDocument": document, "contentChanges": [{"text": text}]}
            send(requests, method="textDocument/didChange", params=params)
            assert len(receive(answers)["params"]["diagnostics"]) == 2

        return median_ms(change, 30)


def main() -> None:
    sezon.configure(threads=1)
    y = sezon.log(sezon.dataset("airline")["passengers"])
    times = {
        "added to an airline fit, PeriodIndex": added_to_a_fit(y),
        "added to an airline fit, DatetimeIndex": added_to_a_fit(y.to_timestamp()),
        "DataFrame of 10,000 series of 120 months, passed in": passing_in(10_000, 120),
        "DataFrame of 10,000 series of 360 months, passed in": passing_in(10_000, 360),
        "diagnostics for 500 lines": diagnostics(500),
    }
    print(f"{'job':<56}{'ms':>8}")
    for job, milliseconds in times.items():
        print(f"{job:<56}{milliseconds:>8.2f}")


if __name__ == "__main__":
    main()
