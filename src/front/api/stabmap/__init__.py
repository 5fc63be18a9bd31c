"""Where MISDC time integrators converge on y' = (a + d + r) y, with a explicit and d and r implicit.

Bad input raises ValueError. A scheme is immutable, and may be shared between threads.
"""
import enum
import importlib
import warnings
import weakref
from ctypes import byref, c_double, c_void_p
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library, _plot
from ._library import FIXED_POINT, NoDesignError, call, call_at_length, count, library, word
from ._limit import Limit, largest_step, limits
from ._rates import Points, RateSet, numbers
from ._system import System, parameters, point_parameters

__all__ = ["Design", "Limit", "NoDesignError", "Observation", "Scheme", "System", "Verdict", "design"]
__version__: str = library.stabmap_version().decode()

Floats = NDArray[np.float64]
Given = ArrayLike | None

_QUICK = 2000  # points times sweeps that take well under a second with any scheme


def __getattr__(name: str) -> ModuleType:
    """stabmap.flame is imported on first use, since `python -m stabmap.flame` must not find it imported already."""
    if name != "flame":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return importlib.import_module(".flame", __name__)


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
    """A preset such as "lobatto3" or "ark436", or a sweep such as "misdcq" with its nodes, by name or as numbers.

    The other words are those of the command's options. T_a, T_d and T_r are lower triangular matrices, with or
    without a row and a column for time 0, or bare diagonals. T sets T_d and T_r. See also from_tables.

    The methods take rates d, r and a, or a System. For a system each gives the worst over its states and waves.
    In those that take a dt, `state` or `wavenumber` picks one, and `dx` replaces the grid's.
    """

    def __init__(self, name: str, nodes: str | ArrayLike | None = None, *, start: str | None = None,
                 qdelta: str | None = None, qdelta_a: str | None = None, qdelta_d: str | None = None,
                 qdelta_r: str | None = None, end: str | None = None, guess: str | None = None,
                 T: Given = None, T_a: Given = None, T_d: Given = None, T_r: Given = None) -> None:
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

    @staticmethod
    def from_tables(A_a: ArrayLike, b_a: ArrayLike, A_d: Given = None, b_d: Given = None, A_r: Given = None,
                    b_r: Given = None) -> "Scheme":
        """An additive Runge-Kutta method, from lower triangular Butcher tables. That of advection is explicit.

        Without the last two, r shares the table of d. With only the first two, all parts share them.
        """
        scheme, stages = Scheme.__new__(Scheme), np.size(b_a)
        scheme._given = {}
        tables: list[object] = []
        for part, A, b in ("a", A_a, b_a), ("d", A_d, b_d), ("r", A_r, b_r):
            if A is None and b is None:
                tables.append(None)
                continue
            if A is None or b is None or (np.shape(A), np.shape(b)) != ((stages, stages), (stages,)):
                raise ValueError(f"A_{part} and b_{part} have the shapes {() if A is None else np.shape(A)} "
                                 f"and {() if b is None else np.shape(b)}; give {(stages, stages)} and {(stages,)}")
            table = np.vstack([numbers("A_" + part, A), numbers("b_" + part, b)]).copy(order="C")
            scheme._given |= {"A_" + part: table[:-1], "b_" + part: table[-1]}
            tables.append(table.ctypes)
        scheme._scheme = _Owned("scheme_from_tables", stages, *tables)
        if scheme.order == 0:
            warnings.warn("these tables are inconsistent: the weights b of each part should add up to 1",
                          RuntimeWarning,
                          stacklevel=2)
        return scheme

    def _take_matrix(self, part: str, given: Floats) -> None:
        matrix = np.array(np.diag(given) if given.ndim == 1 else given, order="C")
        if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
            raise ValueError(f"T_{part} has the shape {given.shape}; give a square matrix, or a diagonal")
        if "qdelta_" + part in self._given:
            raise ValueError(f"T_{part} and qdelta_{part} set the same matrix; give one of them")
        self._scheme = _Owned("scheme_with_matrix", self._scheme, word(part), matrix.ctypes, len(matrix))
        self._given["T_" + part] = matrix

    def __repr__(self) -> str:
        arguments = ", ".join(f"{key}={value!r}" for key, value in self._given.items() if value is not None)
        return f"Scheme({arguments})" if "name" in self._given else f"Scheme.from_tables({arguments})"

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_scheme"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        given = state["_given"]
        vars(self).update(state, _scheme=(Scheme(**given) if "name" in given else Scheme.from_tables(**given))._scheme)

    @property
    def order(self) -> int | None:
        """At the fixed point, if it sweeps. It is 0 for an inconsistent scheme, and None if it is not known."""
        order = int(library.stabmap_scheme_order(self._scheme))
        return None if order < 0 else order

    @property
    def iterates(self) -> bool:
        """A splitting or a Runge-Kutta method does not. It has no rho, and takes no notice of `sweeps`."""
        return bool(library.stabmap_scheme_iterates(self._scheme))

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

    def _evaluate(self, quantity: int, sweeps: int | None, system: System | None, **given: Given) -> Floats:
        points = Points(**point_parameters(system, **given))
        results = np.empty(points.shape)
        taken = count("sweeps", sweeps, FIXED_POINT)
        quick = system is None and points.size * abs(taken) <= _QUICK
        (call if quick else call_at_length)("system_evaluate", self._scheme, system, quantity, taken, *points.arguments,
                                            results.ctypes)
        values: Floats = _unwrap(results)
        return values

    def rho(self, system: System | None = None, *, d: Given = None, r: Given = None, a: Given = None,
            dt: ArrayLike = 1, **where: ArrayLike) -> Floats:
        """The spectral radius of a sweep: the sweeps converge where it is below 1. Infinite on a pole."""
        return self._evaluate(_library.RHO, None, system, d=d, r=r, a=a, dt=dt, **where)

    def rho_error(self, system: System | None = None, *, d: Given = None, r: Given = None, a: Given = None,
                  dt: ArrayLike = 1, **where: ArrayLike) -> Floats:
        """An estimate of how far rounding has moved rho."""
        return self._evaluate(_library.RHO_ERROR, None, system, d=d, r=r, a=a, dt=dt, **where)

    def amplification(self, system: System | None = None, *, d: Given = None, r: Given = None, a: Given = None,
                      dt: ArrayLike = 1, sweeps: int | None = None, **where: ArrayLike) -> Floats:
        """The factor by which a step with so many sweeps grows |y|; by default, at the fixed point."""
        return self._evaluate(_library.AMPLIFICATION, sweeps, system, d=d, r=r, a=a, dt=dt, **where)

    def exact_amplification(self, system: System | None = None, *, d: Given = None, r: Given = None, a: Given = None,
                            dt: ArrayLike = 1, **where: ArrayLike) -> Floats:
        """The same factor for the exact solution."""
        return self._evaluate(_library.EXACT_AMPLIFICATION, None, system, d=d, r=r, a=a, dt=dt, **where)

    def transient_growth(self, system: System, *, d: Given = None, r: Given = None, a: Given = None,
                         dt: ArrayLike = 1, sweeps: int | None = None, **where: ArrayLike) -> Floats:
        """How much further the norms of a step's powers rise than those of the exact step."""
        return self._evaluate(_library.TRANSIENT_GROWTH, sweeps, system, d=d, r=r, a=a, dt=dt, **where)

    def contraction(self, system: System | None = None, *, d: Given = None, r: Given = None, a: Given = None,
                    dt: ArrayLike = 1, sweeps: int, **where: ArrayLike) -> Floats:
        """The share of the first guess's error that so many sweeps leave, at most."""
        return self._evaluate(_library.CONTRACTION, sweeps, system, d=d, r=r, a=a, dt=dt, **where)

    def observe(self, system: System | None = None, *, d: Given = None, r: Given = None, a: Given = None,
                dt: ArrayLike = 1, max_sweeps: int | None = None, **where: ArrayLike) -> Observation:
        """Really iterates. Slow points are decided by repeated squaring, unless max_sweeps is given."""
        points = Points(**point_parameters(system, d=d, r=r, a=a, dt=dt, **where))
        seen = np.empty(points.shape, np.intc), np.empty(points.shape), np.empty(points.shape, np.intc)
        call_at_length("system_observe", self._scheme, system, count("max_sweeps", max_sweeps, 0, least=1),
                       *points.arguments, *(array.ctypes for array in seen))
        return Observation(*map(_unwrap, seen))

    def max_dt(self, system: System | None = None, *, d: Given = None, r: Given = None, a: Given = None,
               sweeps: int | None = None, target_rho: float | None = None, margin: float | None = None) -> float:
        """The largest step up to which rho < target_rho (default 1); infinite if no limit was found.

        With sweeps, or if the scheme does not iterate: up to which no step amplifies by more than
        (1 + margin) max(1, the exact factor), and a system's transient growth is at most 100.
        A rate is a number, a tuple (lo, hi) for a range, or an array for a spectrum. Complex ends span a rectangle,
        and a square matrix stands for its eigenvalues. Each value is taken with every value of the other rates.
        """
        rates = RateSet(system, **parameters(system, d=d, r=r, a=a))
        return largest_step(self._scheme, rates, *self._criterion(sweeps, target_rho, margin))

    def limit(self, system: System | None = None, *, d: Given = None, r: Given = None, a: Given = None,
              sweeps: int | None = None, target_rho: float | None = None, margin: float | None = None) -> Limit:
        """max_dt, with the rates, state and wave that set it, and on a grid the practical limit."""
        rates = RateSet(system, **parameters(system, d=d, r=r, a=a))
        return limits(system, self._scheme, rates, *self._criterion(sweeps, target_rho, margin))

    def _criterion(self, sweeps: int | None, target_rho: float | None, margin: float | None) -> tuple[int, float]:
        """The sweeps and the bound, as the library takes them."""
        if not self.iterates and target_rho is None:
            sweeps = 1
        if (margin if sweeps is None else target_rho) is not None:
            raise ValueError("margin goes with sweeps, and target_rho without; leave the other out")
        bound = (1 if target_rho is None else target_rho) if sweeps is None else _margin(margin)
        return count("sweeps", sweeps, FIXED_POINT), float(bound)

    def plot(self, *, d: tuple[float, float] = (-25, 25), r: tuple[float, float] = (-25, 25), a: complex = 0,
             dt: float = 1, show: str = "region", sweeps: int | None = None, grid: int = 400, ax: Any = None) -> Any:
        """Draws the "region", "rho" or the "amplification" on Matplotlib axes, or on new ones, and returns them.

        The region is where rho < 1. With sweeps, or if the scheme does not iterate, it is where no step grows.
        """
        if show not in ("region", "rho", "amplification"):
            raise ValueError(f"show is {show!r}; give 'region', 'rho' or 'amplification'")
        cells = count("grid", grid, 0, least=2)
        x, y = _plot.cell_centres("d", d, cells), _plot.cell_centres("r", r, cells)[:, None]
        if show == "rho" or (show == "region" and sweeps is None and self.iterates):
            values, bound, label = self.rho(d=x, r=y, a=a, dt=dt), 1.0, r"spectral radius $\rho$"
        else:
            values, bound, label = self.amplification(d=x, r=y, a=a, dt=dt, sweeps=sweeps), 1 + 1e-9, "amplification"
        return _plot.draw(ax, d, r, values, bound, None if show == "region" else label)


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


def design(nodes: str | ArrayLike, system: System | None = None, *, d: Given = None, r: Given = None, a: Given = None,
           dt: float = 1, sweeps: int | None = None, margin: float | None = None, diagonal: bool = False,
           sweep: str = "misdcq", qdelta_a: str | None = None, end: str | None = None) -> Design:
    """Searches for T_d and T_r that suit this system or these rates, which are given as to Scheme.max_dt.

    It minimises the worst rho, or with sweeps the worst contraction. The step must then also converge and show no
    spurious growth; NoDesignError is raised if no such scheme is found.
    """
    template = Scheme(sweep, nodes, qdelta_a=qdelta_a, end=end)
    worst = (c_double * 3)()
    found = _Owned("design", template._scheme, RateSet(system, **parameters(system, d=d, r=r, a=a)), float(dt),
                   count("sweeps", sweeps, FIXED_POINT, least=1), _margin(margin), bool(diagonal), after=(worst,))
    named = library.stabmap_scheme_qdelta(found, b"d")  # a named T may change from sweep to sweep
    choice: dict[str, Any] = {"qdelta": named.decode()} if named else {"T_" + p: _matrix(found, p) for p in "dr"}
    result = Design(sweep, nodes, qdelta_a=qdelta_a, end=end, **choice)
    result.worst_rho = worst[0]
    result.worst_contraction, result.worst_growth = (None, None) if sweeps is None else worst[1:]
    return result
