"""The ranges and the fixed parameters of a map or a curve."""
import ctypes
import weakref
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._library import PARAMETERS, call, library, word
from ._rates import Points, numbers
from ._system import System, parameters

_USUAL_RANGE = (-25, 25)


class Window:
    """One of the library's windows. As in the command, a missing axis of scalar rates is d or r."""

    def __init__(self, system: System | None, given: dict[str, Any], x_scale: str = "linear", y_scale: str = "linear",
                 linthresh: float | None = None, transpose: bool = False) -> None:
        taken = {name: value for name, value in given.items() if value is not None}
        for name in ("r", "d") if np.ndim(taken.get("r_im", 0)) else ("d", "r"):
            if system is None and name not in taken:
                taken[name] = _USUAL_RANGE if sum(np.ndim(value) > 0 for value in taken.values()) < 2 else 0
        taken = parameters(system, **taken)
        if system is not None and any(np.ndim(value) for value in system.rates.values()):
            raise ValueError("the system has a range or a list of rates, which suits only max_dt; give it here instead")
        self.system = system
        self.axes = [name for name in PARAMETERS if np.ndim(taken.get(name, 0))][::-1 if transpose else 1]
        self.ranges = {name: numbers(name, taken[name]) for name in self.axes}
        self.fixed = {name: value for name, value in taken.items() if name not in self.axes}
        self.scales = dict(zip(self.axes, (x_scale, y_scale)))
        for name, ends in self.ranges.items():
            if ends.shape != (2,):
                raise ValueError(f"{name} is {taken[name]!r}; give a number, or the ends of its axis as (low, high)")
        if not 1 <= len(self.axes) <= 2:
            raise ValueError(f"there are {len(self.axes)} ranges, and a map has two axes; give two as (low, high)")
        self._as_parameter_ = ctypes.c_void_p()
        call("window_new", system, *Points(**self.fixed).arguments[:2], ctypes.byref(self._as_parameter_))
        weakref.finalize(self, library.stabmap_window_free, self._as_parameter_).atexit = False
        for axis, name in zip((b"x", b"y"), self.axes):
            call("window_set_axis", self, axis, PARAMETERS[name], *self.ranges[name], word(self.scales[name]),
                 float(linthresh or 0))

    def spread(self, name: str, count: int) -> NDArray[np.float64]:
        """So many values, evenly along that parameter's axis, from end to end."""
        values = np.empty(count)
        call("window_spread", self, (b"x", b"y")[self.axes.index(name)], count, values.ctypes)
        return values

    def at(self, *values: NDArray[np.float64]) -> dict[str, Any]:
        """The parameters for a method over arrays, with those values along the axes."""
        own = self.system.rates if self.system else {}
        return {name: value for name, value in (self.fixed | dict(zip(self.axes, values))).items() if name not in own}
