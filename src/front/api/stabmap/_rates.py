"""Arrays, as the library's columns and sets of rates."""
import ctypes
import math
import warnings
import weakref
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import PARAMETERS, Column, call, count, library

_FAR_FROM_NORMAL = 0.25  # Henrici's departure from normality, as a share of the Frobenius norm


def numbers(name: str, values: ArrayLike, may_be_complex: bool = False) -> NDArray[Any]:
    """As aligned doubles, or complex ones."""
    array = np.asarray(values)
    if array.dtype.kind not in "iufc" or (isinstance(values, np.ma.MaskedArray) and np.any(values.mask)):
        raise ValueError(f"{name} holds something other than numbers; give numbers, or a dense array of them")
    if array.dtype.kind == "c" and not may_be_complex:
        raise ValueError(f"{name} is complex; give real numbers")
    return np.require(array, complex if array.dtype.kind == "c" else float, "A")


class Points:
    """Parameters that are broadcast against each other. It keeps alive what its columns point to."""

    def __init__(self, **given: ArrayLike) -> None:
        arrays = {name: numbers(name, values, name in ("a", "d", "r")) for name, values in given.items()}
        for name in "adr":
            if name + "_im" in arrays and name in arrays and arrays[name].dtype.kind == "c":
                raise ValueError(f"{name} already has an imaginary part; give it in one place")
        self.shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
        self._flat = {name: np.broadcast_to(array, self.shape).reshape(-1) for name, array in arrays.items()}
        columns = [Column(PARAMETERS[name] + part, flat.ctypes.data + 8 * part, flat.strides[0] // 8)
                   for name, flat in self._flat.items() for part in range(flat.itemsize // 8)]
        self._as_parameter_ = (Column * len(columns))(*columns)
        self.size = math.prod(self.shape)

    @property
    def arguments(self) -> tuple["Points", int, int]:
        return self, len(self._as_parameter_), self.size


def _eigenvalues(name: str, matrix: NDArray[Any]) -> NDArray[Any]:
    values = np.linalg.eigvals(matrix)
    if np.sum(abs(values) ** 2) < (1 - _FAR_FROM_NORMAL ** 2) * np.sum(abs(matrix) ** 2):
        warnings.warn(f"the matrix {name} is far from normal, so its eigenvalues may mislead; "
                      f"stabmap.System({name}=...) takes it as it is", RuntimeWarning, stacklevel=5)
    return values


def _add(rates: "RateSet", name: str, given: ArrayLike) -> None:
    values = numbers(name, given, True)
    if isinstance(given, tuple) and values.shape != (2,):
        raise ValueError(f"{name} is a tuple, which stands for a range; give its two ends, or make it an array")
    if isinstance(given, tuple) or values.ndim == 0:
        lo, hi = np.broadcast_to(values, 2)
        call("rates_add_range", rates, PARAMETERS[name], lo.real, hi.real)
        if values.dtype.kind == "c":
            call("rates_add_range", rates, PARAMETERS[name] + 1, lo.imag, hi.imag)
        return
    if values.ndim == 2 and values.shape[0] == values.shape[1]:
        values = _eigenvalues(name, values)
    if values.ndim > 1 and values.size != max(values.shape):
        raise ValueError(f"{name} has the shape {values.shape}; give a flat array of eigenvalues, or a square matrix")
    points = Points(**{name: values})
    call("rates_add_list", rates, *points.arguments)


class RateSet:
    """One of the library's sets of rates. It keeps its system alive."""

    def __init__(self, system: object, state: int | None = None, /, **given: ArrayLike) -> None:
        self._as_parameter_ = ctypes.c_void_p()
        call("rates_new", ctypes.byref(self._as_parameter_))
        weakref.finalize(self, library.stabmap_rates_free, self._as_parameter_).atexit = False
        self._system = system
        if system is not None:
            call("rates_set_system", self, system)
        if state is not None:
            call("rates_set_state", self, count("state", state, 0))
        for name, values in given.items():
            _add(self, name, values)
