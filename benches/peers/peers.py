"""Times vectorised NumPy on the HEGY null simulation.

The design is 120 quarters, 4 lags, seasonal intercepts and a trend.
"""

import time

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

rng = np.random.default_rng(1)
terms = np.linalg.qr(np.column_stack([np.tile(np.eye(4), (28, 1)), np.arange(112)]))[0]
waves = np.array([[1, 1, 1, 1], [-1, 1, -1, 1], [0, -1, 0, 1], [-1, 0, 1, 0]], float)


def wald(b: Array, v: Array, first: int) -> Array:
    solved = np.linalg.solve(v[:, first:4, first:4], b[:, first:4, None])[..., 0]
    return np.asarray((b[:, first:4] * solved).sum(1) / (4 - first))


def batch(rows: int) -> list[Array]:
    e = rng.standard_normal((rows, 120))
    y = e.reshape(rows, 30, 4).cumsum(1).reshape(rows, 120)
    x = np.empty((rows, 9, 112))
    x[:, :4] = waves @ np.stack([y[:, 8 - j : 120 - j] for j in range(1, 5)], 1)
    for j in range(5):
        x[:, 8 - j] = e[:, 8 - j : 120 - j]
    p = x @ terms
    g = x @ x.transpose(0, 2, 1) - p @ p.transpose(0, 2, 1)
    v = np.asarray(np.linalg.inv(g[:, :8, :8]), dtype=np.float64)
    b = (v @ g[:, :8, 8:])[..., 0]
    v *= ((g[:, 8, 8] - (b * g[:, :8, 8]).sum(1)) / 99)[:, None, None]
    t_ratios = [b[:, j] / np.sqrt(v[:, j, j]) for j in range(2)]
    return t_ratios + [wald(b, v, first) for first in range(3)]


start = time.perf_counter()
for _ in range(400):
    batch(250)
print("hegy_10000_replications", (time.perf_counter() - start) / 10)
