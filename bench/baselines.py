#!/usr/bin/python3
"""What a user would write instead of stabmap: the baselines for its speed goals.

    baselines.py empirical   Numba, all cores: lobatto3 iterated on 1024² cells (compile time left out)
    baselines.py analytic    NumPy: rho of cubic on 512² cells, by batched eigenvalues (imports left out)
    baselines.py figure      NumPy and Matplotlib: rho of classical on 1024² cells as a 1400x1200 PNG (imports counted)
    baselines.py h2 | ch4    NumPy and SciPy: a flame's largest step for two sweeps of `constant`, guess previous

The first three cover D, R in [-25, 25]. Each prints its seconds. Needs Debian's python3-numba, -scipy and -matplotlib.
"""
import math
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

STARTED = time.perf_counter()
import numpy as np  # noqa: E402

Array = Any  # of floats


def centres(n: int) -> Array:
    return -25 + 50 * (np.arange(n) + 0.5) / n


def empirical() -> float:
    import numba

    @numba.njit(parallel=True)
    def scan(x: Array) -> Array:
        rate = np.empty((len(x), len(x)))
        for j in numba.prange(len(x)):
            for i in range(len(x)):
                D, R = x[i], x[j]
                over_d, over_r, y1, y2, change, midway = 1 / (1 - D / 2), 1 / (1 - R / 2), 1.3, 0.6, 1.0, 1.0
                for k in range(2000):
                    n1 = ((1 - D / 2 * y1 + (D + R) * (5 / 24 + y1 * (1 / 3) - y2 * (1 / 24))) * over_d
                          - R / 2 * y1) * over_r
                    n2 = ((n1 - D / 2 * y2 + (D + R) * (y1 * (1 / 3) + y2 * (5 / 24) - 1 / 24)) * over_d
                          - R / 2 * y2) * over_r
                    change, y1, y2 = (n1 - y1) ** 2 + (n2 - y2) ** 2, n1, n2
                    if k == 999:
                        midway = change
                    if not 1e-20 < change < 1e20:
                        break
                rate[j, i] = (change / midway) ** (1 / 2000) if k > 999 else change ** (0.5 / (k + 1))
        return rate

    scan(centres(4))
    start = time.perf_counter()
    scan(centres(1024))
    return start


def cubic_rho(D: Array, R: Array) -> Array:
    def phi(k: int, x: Array) -> Array:
        series = sum(x**i / float(math.factorial(i + k)) for i in range(20))
        return np.where(abs(x) < 1, series, (np.exp(x) - sum(x**i / math.factorial(i) for i in range(k))) / x**k)

    tau = np.array([0, (1 - 0.2**0.5) / 2, (1 + 0.2**0.5) / 2, 1])
    old = np.vstack([np.zeros(6), np.eye(6)])
    D, R = D[..., None], R[..., None]
    new: Array = 0
    rows: list[Array] = [None] * 6
    for m, h in enumerate(np.diff(tau), 1):
        forcing = np.linalg.solve(np.vander(tau - tau[m - 1], increasing=True), old[:4])
        quad = D * sum(forcing[k] * h ** (k + 1) / (k + 1) for k in range(4))
        c = D * ((new - h * D * old[m] + quad + old[m + 3]) / (1 - h * D) - old[m])
        forced = sum(forcing[k] * math.factorial(k) * h ** (k + 1) * phi(k + 1, h * R) for k in range(4))
        rows[m - 1] = np.exp(h * R) * new + h * phi(1, h * R) * c + D * forced
        rows[m + 2], new = rows[m - 1] - new - h * c - quad, rows[m - 1]
    return abs(np.linalg.eigvals(np.stack(rows, -2))).max(-1)


def analytic() -> float:
    start = time.perf_counter()
    cubic_rho(centres(512)[None, :], centres(512)[:, None])
    return start


def figure() -> float:
    import matplotlib

    matplotlib.use("Agg")
    import matplotlib.pyplot as plt

    D, R = np.meshgrid(centres(1024), centres(1024))
    rho = abs((D + R - 2 * D * R) / (2 * (D - 1) * (R - 1)))
    page, axes = plt.subplots(figsize=(7, 6))
    page.colorbar(axes.imshow(np.log10(rho), vmin=-1, vmax=1, extent=(-25, 25, -25, 25), origin="lower"))
    axes.contour(D, R, rho, [1])
    with tempfile.TemporaryFile() as file:
        page.savefig(file, dpi=200)
    return STARTED


def flame(stem: str, dx: float) -> float:
    from scipy.linalg import expm

    root = Path(__file__).resolve().parents[1]
    states = list(zip(*(np.load(root / f"{stem}-{part}.npy") for part in ("jacobians", "diffusivities"))))
    modes = -4 * np.sin(np.r_[0, np.geomspace(0.02, np.pi, 60)] / 2)[:, None, None] ** 2 / dx**2

    def fails(state: Array, dt: float) -> Array:
        R, D, n = state[0] * dt, modes * state[1][:, None] * dt, len(state[1])
        exp, phi = np.hsplit(expm(np.block([[R, np.eye(n)], [np.zeros((n, 2 * n))]]))[:n], 2)
        y0, integral = np.vsplit(np.eye(2 * n), 2)
        y = y0
        for _ in range(2):
            lagged = D * (y0 - y) / 2
            forcing = lagged + D * (y0 + lagged + integral) / (1 - D)
            y = exp @ y0 + phi @ forcing
            integral = y - y0 - forcing
        growth = abs(np.linalg.eigvals(np.concatenate([y, integral], 1))).max(-1)
        over = growth > 1.01
        return (growth[over] > 1.01 * np.exp(np.linalg.eigvals(R + D[over] * np.eye(n)).real.max(-1))).any()

    start, high = time.perf_counter(), 1e-6
    while not (failing := [state for state in states if fails(state, high)]):
        high *= 2**0.5
    low = high / 2**0.5
    while high > 1.001 * low:
        middle = (low + high) / 2
        low, high = (low, middle) if any(fails(state, middle) for state in failing) else (middle, high)
    return start


if __name__ == "__main__":
    workloads = {"empirical": empirical, "analytic": analytic, "figure": figure,
                 "h2": lambda: flame("regions/h2", 34e-6), "ch4": lambda: flame("tests/data/ch4", 44e-6)}
    if len(sys.argv) != 2 or sys.argv[1] not in workloads:
        sys.exit(__doc__)
    began = workloads[sys.argv[1]]()
    print(f"{time.perf_counter() - began:.3f}")
