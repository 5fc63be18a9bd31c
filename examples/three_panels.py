#!/usr/bin/env python3
"""usage: three_panels.py FLOW.npz FIGURE.pdf

Draws a stability region, a phase error, and the limits on a flame's time step against its temperature.
"""
import sys

import numpy as np
import stabmap
from matplotlib.axes import Axes
from matplotlib.figure import Figure

LOBATTO = stabmap.Scheme("lobatto3")


def draw_region(ax: Axes) -> None:
    LOBATTO.plot(a=(-5, 2), a_im=(-3.5, 3.5), d=0, r=0, sweeps=4, color="C0", label="$K = 4$", ax=ax)
    LOBATTO.plot(a=(-5, 2), a_im=(-3.5, 3.5), d=0, r=0, sweeps=2, show="boundary", color="C1", linestyle="--",
                 label="$K = 2$", ax=ax)
    ax.set(title="(a) lobatto3: stability region", xlabel=r"Re $a \Delta t$", ylabel=r"Im $a \Delta t$")
    ax.legend(loc="upper left")


def draw_phase_error(ax: Axes) -> None:
    frequency = np.linspace(0, 2, 200)
    factors = LOBATTO.factor(a=1j * frequency, d=0, r=0, sweeps=[[4], [2]])  # a row for each count
    for sweeps, factor, dashes in zip((4, 2), factors, ("-", "--")):
        ax.plot(frequency, np.angle(factor / np.exp(1j * frequency)), dashes, label=f"$K = {sweeps}$")
    ax.set(title="(b) lobatto3: an explicit wave", xlabel=r"Im $a \Delta t$", ylabel="phase error (radians)")
    ax.legend()


def draw_flame(ax: Axes, path: str) -> None:
    flame = stabmap.System.load(path, dx=34e-6)
    temperatures = flame.labels["T"]
    limits = [stabmap.Scheme("pelelmex").limit(flame, sweeps=2, margin=0.01, state=state)
              for state in range(len(temperatures))]
    ax.plot(temperatures, 1e6 * np.array([limit.dt for limit in limits]), "o-", markersize=3, label="largest step")
    ax.plot(temperatures, 1e6 * np.array([limit.practical_dt for limit in limits]), "--", label="practical limit")
    ax.set(title="(c) pelelmex, $K = 2$: a flame", xlabel="$T$ (K)", ylabel=r"$\Delta t$ (µs)", ylim=(0, None))
    ax.legend(loc="lower left")


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    figure = Figure(figsize=(10, 3.3), layout="constrained")
    region, phase, flame = (figure.add_subplot(1, 3, place) for place in (1, 2, 3))
    draw_region(region)
    draw_phase_error(phase)
    draw_flame(flame, sys.argv[1])
    figure.savefig(sys.argv[2], dpi=200)


if __name__ == "__main__":
    main()
