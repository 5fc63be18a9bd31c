"""A field over the (d, r) plane, on Matplotlib's axes. Matplotlib is imported only when it is needed."""
import importlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

_COOL = "#0c2750", "#1c4a86", "#3f73b0", "#7a9fcf"  # from 0 to 1
_WARM = "#f6c69a", "#fdf5ea"  # from 1 to _TOP
_TOP = 10
_LINE = "#1a1a1a"


def cell_centres(name: str, ends: tuple[float, float], cells: int) -> NDArray[np.float64]:
    if np.shape(ends) != (2,) or not np.isrealobj(ends) or not -np.inf < ends[0] < ends[1] < np.inf:
        raise ValueError(f"{name} is {ends!r}; give the ends of its axis, as (low, high)")
    return ends[0] + (np.arange(cells, dtype=np.float64) + 0.5) * ((ends[1] - ends[0]) / cells)


def _shade(ax: Any, values: NDArray[np.float64], extent: tuple[float, ...], label: str) -> None:
    """Dark below 1 and light above, with a jump in lightness between."""
    colors = importlib.import_module("matplotlib.colors")
    halves = [colors.LinearSegmentedColormap.from_list("", anchors)(np.linspace(0, 1, 128))
              for anchors in (_COOL, _WARM)]
    image = ax.imshow(np.minimum(values, 2 * _TOP), origin="lower", extent=extent, aspect="auto",
                      interpolation="nearest",
                      cmap=colors.ListedColormap(np.vstack(halves)), norm=colors.TwoSlopeNorm(1 + 1e-9, 0, _TOP))
    bar = ax.figure.colorbar(image, ax=ax, label=label, extend="max", ticks=[0, 0.25, 0.5, 0.75, 1, _TOP / 2, _TOP])
    bar.ax.yaxis.set_major_formatter("{x:g}")


def draw(ax: Any, d: tuple[float, float], r: tuple[float, float], values: NDArray[np.float64], bound: float,
         label: str | None) -> Any:
    """`values` has a row for each r. Without a label, only the region below the bound is filled."""
    if ax is None:
        try:
            ax = importlib.import_module("matplotlib.pyplot").subplots()[1]
        except ModuleNotFoundError as error:
            raise ImportError("Scheme.plot needs Matplotlib; install it, or use `stabmap map`") from error
    x, y = cell_centres("d", d, values.shape[1]), cell_centres("r", r, values.shape[0])
    level = np.log(np.clip(values / bound, 1e-3, 1e3))  # finite on poles too
    if label:
        _shade(ax, values, (*d, *r), label)
    elif level.min() < 0:
        ax.contourf(x, y, level, levels=[-10, 0], colors=[_COOL[-1]], alpha=0.6)
    if level.min() < 0 < level.max():
        ax.contour(x, y, level, levels=[0], colors=_LINE, linewidths=1)
    ax.set(xlim=d, ylim=r, xlabel="diffusion rate $d$", ylabel="reaction rate $r$")
    return ax
