"""Matrices and grids, as the library's systems."""
import ctypes
import os
import weakref
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _flow
from ._library import PARAMETERS, call, library, word
from ._rates import numbers


class MissingRateError(TypeError, ValueError):
    """A rate that was left out, or given as None."""


def _stack(name: str, array: NDArray[Any]) -> NDArray[Any]:
    """With the shape (states, n, n)."""
    if array.ndim not in (2, 3) or array.shape[-2] != array.shape[-1]:
        raise ValueError(f"{name} has the shape {array.shape}; give (n, n), or a stack of shape (states, n, n)")
    return np.ascontiguousarray(array if array.ndim == 3 else array[None])


class System:
    """y' = (A + D + R) y in several variables, perhaps on a periodic grid. It is immutable, and copies its arrays.

    Each of a, d and r is a square matrix, dense or from scipy.sparse, or a stack of shape (states, n, n). A number,
    a range (lo, hi) or a flat array stands for those rates times the identity.

    dx, velocity and diffusivity make a grid, in place of a and d. The diffusivity is a number, or has the shape (n),
    (states, n) or (states or 1, n, n). advection and diffusion name the stencils, which are "centred2" by default.
    The velocity is a number, a tuple (lo, hi) for the worst over a range, or an array with one for each state.

    names has a text for each variable, and labels maps a name such as "T" to a value for each state. A Limit
    quotes them. See also load.
    """

    def __init__(self, *, a: ArrayLike | None = None, d: ArrayLike | None = None, r: ArrayLike | None = None,
                 dx: float | None = None, velocity: ArrayLike | None = None, diffusivity: ArrayLike | None = None,
                 advection: str | None = None, diffusion: str | None = None, names: ArrayLike | None = None,
                 labels: Mapping[str, ArrayLike] | None = None) -> None:
        self._given: dict[str, Any] = {"dx": dx, "advection": advection, "diffusion": diffusion}
        self._states = self._variables = 1
        self.rates: dict[str, ArrayLike] = {}  # of the parts that were given, but not as matrices
        self._as_parameter_ = ctypes.c_void_p()
        call("system_new", ctypes.byref(self._as_parameter_))
        weakref.finalize(self, library.stabmap_system_free, self._as_parameter_).atexit = False
        if dx is not None:
            if a is not None or d is not None:
                raise ValueError("a grid stands in place of a and d; give either those, or dx")
            call("system_set_grid", self, float(dx), 0,
                 *(None if name is None else word(name) for name in (advection, diffusion)))
        elif any(part is not None for part in (velocity, diffusivity, advection, diffusion)):
            raise ValueError("a velocity, a diffusivity or a stencil needs a grid; give dx")
        for name, given in ("a", a), ("d", d), ("r", r):
            if given is not None:
                self._take_part(name, given.toarray() if hasattr(given, "toarray") else given)
        if diffusivity is not None:
            self._take_diffusivity(np.array(numbers("diffusivity", diffusivity), order="C"))
        if velocity is not None:
            self._take_velocity(velocity)
        self.names = self._given["names"] = None if names is None else _flow.names("names", names, self._variables)
        self.labels = self._given["labels"] = {name: _flow.label(f"the label {name!r}", values, self._states)
                                               for name, values in (labels or {}).items()}

    @staticmethod
    def load(path: str | os.PathLike[str], *, dx: float, **replaced: Any) -> "System":
        """A flow, from an .npz file or, with SciPy, a .mat file, on a grid with cells of width dx.

        The file has the arrays r, and optionally diffusivity, velocity and names. Any other labels the states.
        The other arguments are those of System, and replace the file's parts.
        """
        return System(dx=dx, **_flow.read(os.fspath(path), replaced) | replaced)

    def _note_size(self, states: int, variables: int = 1) -> None:
        self._states, self._variables = max(self._states, states), max(self._variables, variables)

    def _take_velocity(self, given: ArrayLike) -> None:
        array = np.array(numbers("velocity", given), ndmin=1)
        if array.ndim > 1 or (isinstance(given, tuple) and len(array) != 2):
            raise ValueError(f"velocity has the shape {array.shape}; give a number, a tuple (lo, hi), "
                             "or a flat array with one for each state")
        if isinstance(given, tuple):
            self._given["velocity"] = given
            call("system_set_velocity_range", self, *array)
        else:
            self._given["velocity"] = array
            call("system_set_velocities", self, array.ctypes, len(array))
            self._note_size(len(array))

    def _take_part(self, name: str, given: ArrayLike) -> None:
        array = np.array(numbers(name, given, True))
        if array.ndim < 2:
            self._given[name] = self.rates[name] = given if isinstance(given, tuple) else array
            return
        stack = self._given[name] = _stack(name, array)
        call("system_set_matrix", self, word(name), stack.ctypes, stack.shape[1], len(stack), stack.dtype.kind == "c")
        self._note_size(*stack.shape[:2])

    def _take_diffusivity(self, array: NDArray[Any]) -> None:
        self._given["diffusivity"] = array
        stack = _stack("diffusivity", array) if array.ndim > 2 else np.atleast_2d(array)
        call("system_set_diffusivity", self, stack.ctypes, stack.shape[1], len(stack), array.ndim > 2)
        self._note_size(*stack.shape[:2])

    def __getstate__(self) -> dict[str, Any]:
        return self._given

    def __setstate__(self, state: dict[str, Any]) -> None:
        System.__init__(self, **state)


def parameters(system: System | None, **given: ArrayLike | None) -> dict[str, ArrayLike]:
    """Those given in a call, with the system's own rates."""
    taken = {name: values for name, values in given.items() if values is not None}
    for name in taken.keys() - PARAMETERS.keys():
        raise TypeError(f"there is no parameter {name!r}; the parameters are {', '.join(PARAMETERS)}")
    if system is None:
        if not taken.keys() & {"d", "d_im"} or not taken.keys() & {"r", "r_im"}:
            raise MissingRateError("give both d and r, or a System")
        return taken
    if not isinstance(system, System):
        raise TypeError("only a System may be given without a name; write d=... and r=...")
    for name in taken.keys() & system.rates.keys():
        raise ValueError(f"{name} is given here and in the system; leave one out")
    return {**system.rates, **taken}


def point_parameters(system: System | None, **given: ArrayLike | None) -> dict[str, ArrayLike]:
    """The same where they are broadcast, so that a range would be taken for its two ends."""
    taken = parameters(system, **given)
    if system is not None and any(isinstance(values, tuple) for values in system.rates.values()):
        raise ValueError("the system has a range of rates, which suits only max_dt and design; give a number")
    return taken
