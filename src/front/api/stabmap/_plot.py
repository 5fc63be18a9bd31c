"""Maps and curves on Matplotlib's axes. Matplotlib is imported only when it is needed."""
import importlib
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _library
from ._window import Window

Floats = NDArray[np.float64]

_COOL = "#0c2750", "#1c4a86", "#3f73b0", "#7a9fcf"  # from 0 to 1
_WARM = "#f6c69a", "#fdf5ea"  # from 1 to _TOP
_TOP = 10
_LINE = "#1a1a1a"
_VERDICTS = {"converges": "#8db9e2", "diverges": "#fdebd5", "undecided": "#8a8a8a", "singular": "#000000",
             "overflows": "#3f3358"}
_MAX_OBLONG = 5  # a complex plane whose sides differ more does not keep equal scales
NEUTRAL = 1 + 1e-9  # a step grows only above this


class Show(NamedTuple):
    quantity: int | str  # the library's, or a field of Observation
    label: str
    bar: str  # "factor" around 1, "log", "signed" or "verdicts"
    outline: int | None  # the quantity whose level 1 is drawn over it


SHOWS = {
    "rho": Show(_library.RHO, r"spectral radius $\rho$", "factor", _library.RHO),
    "sweeps-per-digit": Show(_library.SWEEPS_PER_DIGIT, "sweeps per digit", "log", _library.RHO),
    "coefficients": Show(_library.LARGEST_COEFFICIENT, "largest coefficient", "factor", _library.RHO),
    "amplification": Show(_library.AMPLIFICATION, "amplification", "factor", _library.AMPLIFICATION),
    "order-star": Show(_library.ORDER_STAR, "amplification / exact", "factor", _library.ORDER_STAR),
    "error": Show(_library.ERROR, r"error of $y(\Delta t)$", "log", None),
    "phase-error": Show(_library.PHASE_ERROR, "phase error, in radians", "signed", None),
    "contraction": Show(_library.CONTRACTION, "contraction", "factor", _library.CONTRACTION),
    "transient-growth": Show(_library.TRANSIENT_GROWTH, "transient growth", "log", None),
    "compare": Show("verdict", "observed verdict", "verdicts", _library.RHO),
    "verdict": Show("verdict", "observed verdict", "verdicts", _library.RHO),
    "rate": Show("rate", "observed rate", "factor", _library.RHO),
    "sweeps": Show("sweeps", "sweeps taken", "log", _library.RHO),
}
_TITLES = {"d": "diffusion rate $d$", "a": "advection rate $a$", "r": "reaction rate $r$",
           "dt": r"time step $\Delta t$", "dx": r"grid spacing $\Delta x$", "wavenumber": r"wavenumber $\theta$"}


def show_named(name: str) -> Show:
    show = SHOWS.get(str(name).replace("_", "-"))
    if show is None:
        raise ValueError(f"unknown value {name!r} of show; choose from {', '.join(SHOWS)}, and in plot also "
                         "region or boundary")
    return show


def axes_or_new(ax: Any) -> Any:
    if ax is not None:
        return ax
    try:
        return importlib.import_module("matplotlib.pyplot").subplots()[1]
    except ModuleNotFoundError as error:
        raise ImportError("Scheme.plot needs Matplotlib; install it, or use `stabmap map`") from error


def _title(window: Window, name: str) -> str:
    if name.endswith("_im"):
        return _TITLES[name[0]].replace(" $", " Im $")
    return _TITLES[name].replace(" $", " Re $") if name + "_im" in window.axes else _TITLES[name]


def _set_axis(ax: Any, letter: str, window: Window, name: str, linthresh: float | None) -> None:
    scale, (lo, hi) = window.scales[name], window.ranges[name]
    set_scale = getattr(ax, f"set_{letter}scale")
    if scale == "log" and lo > 0:
        set_scale("log")
    elif scale == "log":  # Matplotlib's is for positive numbers, and its symlog is the same outside the threshold
        set_scale("symlog", linthresh=-hi)
    elif scale == "symlog":
        set_scale("symlog", linthresh=linthresh or min(1, max(-lo, hi) / 10))
    ax.set(**{letter + "lim": (lo, hi), letter + "label": _title(window, name)})


def set_axes(ax: Any, window: Window, linthresh: float | None) -> None:
    for letter, name in zip("xy", window.axes):
        _set_axis(ax, letter, window, name, linthresh)
    widths = [hi - lo for lo, hi in window.ranges.values()]
    if (len(window.axes) == 2 and max(window.axes) == min(window.axes) + "_im"
            and set(window.scales.values()) == {"linear"} and max(widths) <= _MAX_OBLONG * min(widths)):
        ax.set_aspect("equal")


def _colouring(bar: str, values: Floats) -> tuple[dict[str, Any], dict[str, Any]]:
    """The arguments of the image, and those of its colour bar."""
    colors = importlib.import_module("matplotlib.colors")
    sizes = abs(values[np.isfinite(values) & (values != 0)])
    largest = sizes.max(initial=1e-300)
    if bar == "verdicts":
        return ({"cmap": colors.ListedColormap(list(_VERDICTS.values())),
                 "norm": colors.Normalize(-0.5, len(_VERDICTS) - 0.5)}, {"ticks": range(len(_VERDICTS))})
    if bar == "signed":
        return {"cmap": "RdBu_r", "norm": colors.Normalize(-largest, largest)}, {}
    if bar == "log":  # the few cells beside a pole or a zero must not take all the colours
        low, high = np.percentile(sizes, [1, 98]) if sizes.size else (1, 1)
        return {"cmap": "viridis", "norm": colors.LogNorm(min(low, high / 10), high)}, {"extend": "both"}
    halves = [colors.LinearSegmentedColormap.from_list("", anchors)(np.linspace(0, 1, 128))
              for anchors in (_COOL, _WARM)]  # dark below 1 and light above, with a jump in lightness between
    return ({"cmap": colors.ListedColormap(np.vstack(halves)), "norm": colors.TwoSlopeNorm(NEUTRAL, 0, _TOP)},
            {"extend": "max", "ticks": [0, 0.25, 0.5, 0.75, 1, _TOP / 2, _TOP], "format": "{x:g}"})


def shade(ax: Any, window: Window, edges: list[Floats], values: Floats, show: Show) -> None:
    """`values` has a row for each cell along y."""
    colouring, of_bar = _colouring(show.bar, values)
    values = np.minimum(values, 2 * _TOP) if show.bar == "factor" else values
    if set(window.scales.values()) == {"linear"}:
        image = ax.imshow(values, origin="lower", extent=[end for along in edges for end in along[[0, -1]]],
                          aspect="auto", interpolation="nearest", **colouring)
    else:
        image = ax.pcolormesh(*edges, values, rasterized=True, **colouring)
    bar = ax.figure.colorbar(image, ax=ax, label=show.label, **of_bar)
    if show.bar == "verdicts":
        bar.set_ticklabels(list(_VERDICTS))


def fill(ax: Any, centres: list[Floats], values: Floats, bound: float, colour: Any) -> None:
    height = np.log(np.clip(values / bound, 1e-3, 1e3))  # finite on poles too
    if height.min() < 0:
        ax.contourf(*centres, height, levels=[-10, 0], colors=[_COOL[-1] if colour is None else colour],
                    alpha=0.6 if colour is None else 0.25)


def line(ax: Any, x: Floats, y: Floats, style: dict[str, Any]) -> None:
    try:
        ax.plot(x, y, **style)
    except AttributeError as error:
        raise ValueError(f"an argument is neither a parameter nor a property of a line: {error}") from error


def outline(ax: Any, curves: list[Floats], style: dict[str, Any], alone: bool) -> None:
    """All the curves make one line, so that a legend has one entry. A line alone takes the axes' next colour."""
    usual = {} if alone else {"color": _LINE, "linewidth": 1}
    given = importlib.import_module("matplotlib.cbook").normalize_kwargs(
        style, importlib.import_module("matplotlib.lines").Line2D)
    gap = np.full((1, 2), np.nan)
    x, y = np.vstack([part for curve in curves for part in (gap, curve)][1:] or [gap]).T
    line(ax, x, y, usual | given)
