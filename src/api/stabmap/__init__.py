"""Where MISDC time integrators converge on y' = (a + d + r) y, with a explicit and d and r implicit.

Bad input raises ValueError. A scheme is immutable, and may be shared between threads.
"""
import enum
import warnings
import weakref
from ctypes import byref, c_double, c_int, c_void_p
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library
from ._library import FIXED_POINT, NoDesignError, call, call_at_length, count, library, word
from ._rates import Points, RateSet, numbers

__all__ = ["Design", "NoDesignError", "Observation", "Scheme", "Verdict", "design"]
__version__: str = library.stabmap_version().decode()

Floats = NDArray[np.float64]

_QUICK = 2000  # points times sweeps that take well under a second with any scheme
_REMARKS = {
    _library.CUT_SHORT: "the search had to stop at dt = {searched_to:g}; there may be a limit beyond",
    _library.MARGIN_LIMITED: "the margin sets this step, and not an instability; a looser margin gives a larger one",
    _library.UNCONFIRMED: "really iterating on either side of this step could not confirm it",
    _library.ROUNDING_HIDES: "at some of the steps that pass, rounding error is large enough to hide a slight failure",
}


class Verdict(enum.IntEnum):
    CONVERGES = 0
    DIVERGES = 1
    UNDECIDED = 2
    SINGULAR = 3
    OVERFLOW = 4


class Observation(NamedTuple):
    verdict: NDArray[np.intc]  # values of Verdict
    rate: Floats  # NaN where none was seen
    sweeps: NDArray[np.intc]  # really taken


def _unwrap(array: NDArray[Any]) -> Any:
    """A scalar for scalar input, as NumPy's functions give."""
    return array[()]


class _Owned:
    """One of the library's schemes, from the function of that name."""

    def __init__(self, function: str, *arguments: object, after: tuple[object, ...] = ()) -> None:
        self._as_parameter_ = c_void_p()
        (call_at_length if function == "design" else call)(function, *arguments, byref(self._as_parameter_), *after)
        weakref.finalize(self, library.stabmap_scheme_free, self._as_parameter_).atexit = False

    def __reduce__(self) -> str:
        raise TypeError("a pointer into the library cannot be copied")


class Scheme:
    """A preset such as "lobatto3", or a sweep such as "misdcq" with its nodes, by name or as numbers in [0, 1].

    The other words are those of the command's options. T_a, T_d and T_r are lower triangular matrices, with or
    without a row and a column for time 0, or bare diagonals. T sets T_d and T_r.
    """

    def __init__(self, name: str, nodes: str | ArrayLike | None = None, *, start: str | None = None,
                 qdelta: str | None = None, qdelta_a: str | None = None, qdelta_d: str | None = None,
                 qdelta_r: str | None = None, end: str | None = None, guess: str | None = None,
                 T: ArrayLike | None = None, T_a: ArrayLike | None = None, T_d: ArrayLike | None = None,
                 T_r: ArrayLike | None = None) -> None:
        self._given: dict[str, Any] = {"name": name}
        if nodes is None or isinstance(nodes, str):
            self._given["nodes"] = nodes
            self._scheme = _Owned("scheme_new", word(name), None if nodes is None else word(nodes), None)
        else:
            own = self._given["nodes"] = numbers("nodes", nodes).flatten()
            self._scheme = _Owned("scheme_from_nodes", word(name), own.ctypes, own.size)
        words = {"start": start, "qdelta": qdelta, "qdelta_a": qdelta_a, "qdelta_d": qdelta_d, "qdelta_r": qdelta_r,
                 "end": end, "guess": guess}
        for key, value in words.items():
            if value is not None:
                self._scheme = _Owned("scheme_with", self._scheme, word(key), word(value))
                self._given[key] = value
        for part, matrix in ("a", T_a), ("d", T if T_d is None else T_d), ("r", T if T_r is None else T_r):
            if matrix is not None:
                self._take_matrix(part, numbers("T_" + part, matrix))

    def _take_matrix(self, part: str, given: Floats) -> None:
        matrix = np.array(np.diag(given) if given.ndim == 1 else given, order="C")
        if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
            raise ValueError(f"T_{part} has the shape {given.shape}; give a square matrix, or a diagonal")
        if "qdelta_" + part in self._given:
            raise ValueError(f"T_{part} and qdelta_{part} set the same matrix; give one of them")
        self._scheme = _Owned("scheme_with_matrix", self._scheme, word(part), matrix.ctypes, len(matrix))
        self._given["T_" + part] = matrix

    def __repr__(self) -> str:
        return f"Scheme({', '.join(f'{key}={value!r}' for key, value in self._given.items() if value is not None)})"

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_scheme"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _scheme=Scheme(**state["_given"])._scheme)

    @property
    def substeps(self) -> int:
        return int(library.stabmap_scheme_substeps(self._scheme))

    @property
    def T_a(self) -> Floats:
        return _matrix(self._scheme, "a")

    @property
    def T_d(self) -> Floats:
        return _matrix(self._scheme, "d")

    @property
    def T_r(self) -> Floats:
        return _matrix(self._scheme, "r")

    def _evaluate(self, quantity: int, sweeps: int | None, points: Points) -> Floats:
        results = np.empty(points.shape)
        taken = count("sweeps", sweeps, FIXED_POINT)
        quick = points.size * abs(taken) <= _QUICK
        (call if quick else call_at_length)("evaluate", self._scheme, quantity, taken, *points.arguments, results.ctypes)
        values: Floats = _unwrap(results)
        return values

    def rho(self, *, d: ArrayLike, r: ArrayLike, a: ArrayLike = 0, dt: ArrayLike = 1) -> Floats:
        """The spectral radius of a sweep: the sweeps converge where it is below 1. Infinite on a pole."""
        return self._evaluate(_library.RHO, None, Points(d=d, r=r, a=a, dt=dt))

    def rho_error(self, *, d: ArrayLike, r: ArrayLike, a: ArrayLike = 0, dt: ArrayLike = 1) -> Floats:
        """An estimate of how far rounding has moved rho."""
        return self._evaluate(_library.RHO_ERROR, None, Points(d=d, r=r, a=a, dt=dt))

    def amplification(self, *, d: ArrayLike, r: ArrayLike, a: ArrayLike = 0, dt: ArrayLike = 1,
                      sweeps: int | None = None) -> Floats:
        """The factor by which a step with so many sweeps grows |y|; by default, at the fixed point."""
        return self._evaluate(_library.AMPLIFICATION, sweeps, Points(d=d, r=r, a=a, dt=dt))

    def contraction(self, *, d: ArrayLike, r: ArrayLike, a: ArrayLike = 0, dt: ArrayLike = 1, sweeps: int) -> Floats:
        """The share of the first guess's error that so many sweeps leave, at most."""
        return self._evaluate(_library.CONTRACTION, sweeps, Points(d=d, r=r, a=a, dt=dt))

    def observe(self, *, d: ArrayLike, r: ArrayLike, a: ArrayLike = 0, dt: ArrayLike = 1,
                max_sweeps: int | None = None) -> Observation:
        """Really iterates. Slow points are decided by repeated squaring, unless max_sweeps is given."""
        points = Points(d=d, r=r, a=a, dt=dt)
        seen = np.empty(points.shape, np.intc), np.empty(points.shape), np.empty(points.shape, np.intc)
        call_at_length("observe_all", self._scheme, count("max_sweeps", max_sweeps, 0, least=1), *points.arguments,
                       *(array.ctypes for array in seen))
        return Observation(*map(_unwrap, seen))

    def max_dt(self, *, d: ArrayLike, r: ArrayLike, a: ArrayLike = 0, sweeps: int | None = None,
               target_rho: float | None = None, margin: float | None = None) -> float:
        """The largest step up to which rho < target_rho (default 1); infinite if no limit was found.

        With sweeps: up to which no step amplifies by more than (1 + margin) max(1, the exact factor).
        A rate is a number, a tuple (lo, hi) for a range, or an array for a spectrum. Complex ends span a rectangle,
        and a square matrix stands for its eigenvalues. Each value is taken with every value of the other rates.
        """
        if (margin if sweeps is None else target_rho) is not None:
            raise ValueError("margin goes with sweeps, and target_rho without; leave the other out")
        bound = (1 if target_rho is None else target_rho) if sweeps is None else _margin(margin)
        step, searched_to, remarks = c_double(), c_double(), c_int()
        call_at_length("largest_step", self._scheme, RateSet(d=d, r=r, a=a), count("sweeps", sweeps, FIXED_POINT),
                       float(bound), byref(step), byref(searched_to), byref(remarks))
        for bit, remark in _REMARKS.items():
            if remarks.value & bit:
                warnings.warn(remark.format(searched_to=searched_to.value), RuntimeWarning, stacklevel=2)
        return step.value


def _margin(given: float | None) -> float:
    return 1e-6 if given is None else float(given)


def _matrix(scheme: _Owned, part: str) -> Floats:
    matrix = np.empty((library.stabmap_scheme_substeps(scheme),) * 2)
    call("scheme_matrix", scheme, word(part), matrix.ctypes)
    return matrix


class Design(Scheme):
    """A scheme from design(), with its worst values over the rates. Without sweeps, the last two are None."""

    worst_rho: float
    worst_contraction: float | None
    worst_growth: float | None


def design(nodes: str | ArrayLike, *, d: ArrayLike, r: ArrayLike, a: ArrayLike = 0, dt: float = 1,
           sweeps: int | None = None, margin: float | None = None, diagonal: bool = False, sweep: str = "misdcq",
           qdelta_a: str | None = None, end: str | None = None) -> Design:
    """Searches for T_d and T_r that suit these rates, which are given as to Scheme.max_dt.

    It minimises the worst rho, or with sweeps the worst contraction. The step must then also converge and show no
    spurious growth; NoDesignError is raised if no such scheme is found.
    """
    template = Scheme(sweep, nodes, qdelta_a=qdelta_a, end=end)
    worst = (c_double * 3)()
    found = _Owned("design", template._scheme, RateSet(d=d, r=r, a=a), float(dt),
                   count("sweeps", sweeps, FIXED_POINT, least=1), _margin(margin), bool(diagonal), after=(worst,))
    named = library.stabmap_scheme_qdelta(found, b"d")  # a named T may change from sweep to sweep
    choice: dict[str, Any] = {"qdelta": named.decode()} if named else {"T_" + p: _matrix(found, p) for p in "dr"}
    result = Design(sweep, nodes, qdelta_a=qdelta_a, end=end, **choice)
    result.worst_rho = worst[0]
    result.worst_contraction, result.worst_growth = (None, None) if sweeps is None else worst[1:]
    return result
