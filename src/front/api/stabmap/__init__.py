"""Where MISDC time integrators converge on y' = (a + d + r) y, with a explicit and d and r implicit.

Bad input raises ValueError. A scheme is immutable, and may be shared between threads.
"""
import enum
import importlib
import warnings
import weakref
from collections.abc import Callable, Sequence
from ctypes import byref, c_double, c_int, c_void_p
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library, _plot
from ._library import FIXED_POINT, NoDesignError, call, call_at_length, count, library, word
from ._limit import Limit, largest_step, limits
from ._rates import Points, RateSet, numbers
from ._result import Result, Tables, as_result, fetch
from ._system import System, parameters, point_parameters
from ._window import Window

__all__ = ["Design", "Limit", "NoDesignError", "Observation", "Result", "Scheme", "System", "Tables", "Verdict",
           "design"]
__version__: str = library.stabmap_version().decode()

Floats = NDArray[np.float64]
Given = ArrayLike | None
Count = int | str | None  # of sweeps: a number, "order" for the scheme's order, or "limit" or None for the fixed point
Counts = Count | Sequence["Counts"] | NDArray[Any]

_QUICK = 2000  # points times sweeps that take well under a second with any scheme


def __getattr__(name: str) -> ModuleType:
    """stabmap.flame is imported on first use, since `python -m stabmap.flame` must not find it imported already."""
    if name != "flame":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return importlib.import_module(".flame", __name__)


class Verdict(enum.IntEnum):
    """What happened when the sweeps were really taken."""

    CONVERGES = 0
    DIVERGES = 1
    UNDECIDED = 2
    SINGULAR = 3
    OVERFLOW = 4


class Observation(NamedTuple):
    """The outcome of really iterating. Each field has the shape of the broadcast arguments."""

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

    Rates are in the inverse of dt's unit, and wavenumbers in radians for each cell. Results have no unit. The
    methods from rho to observe broadcast all their arguments, and give that shape. `sweeps` is a count, "order" for
    as many as the scheme's order, or "limit" or None for the fixed point.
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

    def __str__(self) -> str:
        data = fetch("scheme_data", self._scheme)
        order = {None: "unknown order", 0: "inconsistent"}.get(self.order, f"order {self.order}")
        name = data["scheme"] + (f" ({data['description']})" if data["description"] else "")
        nodes = ", ".join(f"{node:.4g}" for node in data.get("nodes", []))
        return f"{name}: {order}" + (f" at the fixed point, on the nodes {nodes}" if nodes else ", with no sweeps")

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """What a notebook shows."""
        printer.text(str(self))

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
        """M, the number of nodes after time 0; 0 if the scheme does not iterate."""
        return int(library.stabmap_scheme_substeps(self._scheme))

    def _of_rule(self, key: str) -> Floats:
        data = fetch("scheme_data", self._scheme)
        if key not in data:
            raise ValueError(f"{data['scheme']} does not iterate, so it has no nodes; ask for its tables")
        values: Floats = data[key]
        return values

    @property
    def nodes(self) -> Floats:
        """The quadrature nodes, as shares of the step, with shape (N,). As in qmat, 0 is there if it is one."""
        return self._of_rule("nodes")

    @property
    def weights(self) -> Floats:
        """Those of the nodes over a whole step of 1, with shape (N,)."""
        return self._of_rule("weights")

    @property
    def Q(self) -> Floats:
        """Q[m, j] integrates the jth Lagrange polynomial from 0 to node m. Its shape is (N, N)."""
        return self._of_rule("Q")

    @property
    def T_a(self) -> Floats:
        """Advection's Q_Delta, for a step of 1. Its shape is (M, M), without a row or a column for time 0."""
        return _matrix(self._scheme, "a")

    @property
    def T_d(self) -> Floats:
        """Diffusion's Q_Delta, as T_a. Of one that changes from sweep to sweep, it is the last."""
        return _matrix(self._scheme, "d")

    @property
    def T_r(self) -> Floats:
        """The reaction's Q_Delta, as T_d."""
        return _matrix(self._scheme, "r")

    def tables(self, sweeps: Count = "order") -> Tables:
        """The Butcher tables that so many sweeps amount to, as from_tables takes them."""
        found = fetch("scheme_tables", self._scheme, self._count(sweeps))
        return Tables(*(found[name] for name in Tables._fields))

    def describe(self, sweeps: Count = "order", *, margin: float = 0) -> Result:
        """The figures that papers quote, under the keys of the JSON of `stabmap describe`.

        real_interval and imaginary_interval are in a times dt, and angle_d and angle_r in degrees.
        """
        return as_result(fetch("describe", self._scheme, self._count(sweeps), float(margin)))

    def _count(self, sweeps: Count) -> int:
        """As the library takes it."""
        if not isinstance(sweeps, str):
            return count("sweeps", sweeps, FIXED_POINT)
        if sweeps == "order" and self.iterates and not self.order:
            raise ValueError(f"{self._given['name']} has no known order; give a count")
        if sweeps not in ("order", "limit") and not sweeps.isdecimal():  # NumPy makes texts of [1, "order"]
            raise ValueError(f"sweeps is {sweeps!r}; give a whole number, 'order' or 'limit'")
        return self._count({"order": self.order, "limit": None}[sweeps] if sweeps.isalpha() else int(sweeps))

    def _counts(self, sweeps: Counts) -> NDArray[np.intc]:
        if isinstance(sweeps, np.ndarray) and sweeps.dtype.kind in "iu":  # which may be large
            distinct, places = np.unique(sweeps, return_inverse=True)
            return np.array([self._count(one) for one in distinct], np.intc)[places].reshape(sweeps.shape)
        each = np.array(sweeps, dtype=object)
        return np.array([self._count(one) for one in each.flat], np.intc).reshape(each.shape)

    def _for_each_count(self, sweeps: Counts, given: dict[str, ArrayLike],
                        compute: Callable[[int, Points], NDArray[Any]]) -> Any:
        """The library takes one count in a call, so this gathers the points that share each."""
        counts = self._counts(sweeps)
        if counts.ndim == 0:
            return _unwrap(compute(int(counts), Points(**given)))
        shape = np.broadcast_shapes(counts.shape, Points(**given).shape)
        results = None
        for one in np.unique(counts).tolist() or [1]:
            chosen = np.broadcast_to(counts == one, shape)
            part = compute(int(one), Points(**{name: np.broadcast_to(values, shape)[chosen]
                                               for name, values in given.items()}))
            results = np.empty(shape + part.shape[1:], part.dtype) if results is None else results
            if part.shape[1:] != results.shape[len(shape):]:
                raise ValueError("with the guess previous, only counts above 0 have matrices of one size; ask for "
                                 "the others apart")
            results[chosen] = part
        return results

    def _evaluate(self, quantity: int, sweeps: Counts, system: System | None, **given: Given) -> Floats:
        def compute(taken: int, points: Points) -> Floats:
            results = np.empty(points.shape)
            quick = system is None and points.size * abs(taken) <= _QUICK
            (call if quick else call_at_length)("system_evaluate", self._scheme, system, quantity, taken,
                                                *points.arguments, results.ctypes)
            return results

        values: Floats = self._for_each_count(sweeps, point_parameters(system, **given), compute)
        return values

    def _matrices(self, function: str, system: System | None, points: Points, *sweeps: int) -> NDArray[np.complex128]:
        rows, (columns, width, size) = c_int(), points.arguments
        call(function, self._scheme, system, *sweeps, columns, width, 0, byref(rows), None)
        is_number = function == "factor" and system is None and rows.value == 1
        results = np.empty(points.shape + (() if is_number else (rows.value, rows.value)), np.complex128)
        call_at_length(function, self._scheme, system, *sweeps, columns, width, size, byref(rows), results.ctypes)
        return results

    def factor(self, system: System | None = None, *, d: Given = None, r: Given = None, a: Given = None,
               dt: ArrayLike = 1, sweeps: Counts = None, **where: ArrayLike) -> NDArray[np.complex128]:
        """The complex y(dt) from y(0) = 1; by default, at the fixed point. It is NaN on a pole.

        For a system of n variables it is the step's matrix, which adds the shape (n, n), and needs one state and on a
        grid one wavenumber. With the guess previous it has M more blocks, for the substeps' reaction integrals.
        """
        values: NDArray[np.complex128] = self._for_each_count(
            sweeps, point_parameters(system, d=d, r=r, a=a, dt=dt, **where),
            lambda taken, points: self._matrices("factor", system, points, taken))
        return values

    def sweep_matrix(self, system: System | None = None, *, d: Given = None, r: Given = None, a: Given = None,
                     dt: ArrayLike = 1, **where: ArrayLike) -> NDArray[np.complex128]:
        """G, which takes the errors at the M nodes after time 0 through one sweep. Its spectral radius is rho.

        It adds the shape (M n, M n) for n variables, with a block for each node. A forcing sweep has M more blocks.
        """
        return self._matrices("sweep_matrix", system, Points(**point_parameters(system, d=d, r=r, a=a, dt=dt, **where)))

    G = sweep_matrix

    def rho(self, system: System | None = None, *, d: Given = None, r: Given = None, a: Given = None,
            dt: ArrayLike = 1, **where: ArrayLike) -> Floats:
        """The spectral radius of a sweep: the sweeps converge where it is below 1. Infinite on a pole."""
        return self._evaluate(_library.RHO, None, system, d=d, r=r, a=a, dt=dt, **where)

    def rho_error(self, system: System | None = None, *, d: Given = None, r: Given = None, a: Given = None,
                  dt: ArrayLike = 1, **where: ArrayLike) -> Floats:
        """An estimate of how far rounding has moved rho."""
        return self._evaluate(_library.RHO_ERROR, None, system, d=d, r=r, a=a, dt=dt, **where)

    def amplification(self, system: System | None = None, *, d: Given = None, r: Given = None, a: Given = None,
                      dt: ArrayLike = 1, sweeps: Counts = None, **where: ArrayLike) -> Floats:
        """The factor by which a step with so many sweeps grows |y|; by default, at the fixed point."""
        return self._evaluate(_library.AMPLIFICATION, sweeps, system, d=d, r=r, a=a, dt=dt, **where)

    def exact_amplification(self, system: System | None = None, *, d: Given = None, r: Given = None, a: Given = None,
                            dt: ArrayLike = 1, **where: ArrayLike) -> Floats:
        """The same factor for the exact solution."""
        return self._evaluate(_library.EXACT_AMPLIFICATION, None, system, d=d, r=r, a=a, dt=dt, **where)

    def transient_growth(self, system: System, *, d: Given = None, r: Given = None, a: Given = None,
                         dt: ArrayLike = 1, sweeps: Counts = None, **where: ArrayLike) -> Floats:
        """How much further the norms of a step's powers rise than those of the exact step."""
        return self._evaluate(_library.TRANSIENT_GROWTH, sweeps, system, d=d, r=r, a=a, dt=dt, **where)

    def contraction(self, system: System | None = None, *, d: Given = None, r: Given = None, a: Given = None,
                    dt: ArrayLike = 1, sweeps: Counts, **where: ArrayLike) -> Floats:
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
               sweeps: Counts = None, target_rho: float | None = None, margin: float | None = None,
               state: int | None = None) -> Any:
        """The largest step up to which rho < target_rho (default 1); infinite if no limit was found.

        With sweeps, or if the scheme does not iterate: up to which no step amplifies by more than
        (1 + margin) max(1, the exact factor), and a system's transient growth is at most 100.
        A rate is a number, a tuple (lo, hi) for a range, or an array for a spectrum. Complex ends span a rectangle,
        and a square matrix stands for its eigenvalues. Each value is taken with every value of the other rates.
        `state` keeps to one of a system's states. The result is a float, or has the shape of an array of sweeps.
        """
        rates, counts = RateSet(system, state, **parameters(system, d=d, r=r, a=a)), self._counts(sweeps)
        steps = np.empty(counts.shape)
        for place, taken in np.ndenumerate(counts):
            steps[place] = largest_step(self._scheme, rates, *self._criterion(int(taken), target_rho, margin))
        return steps if steps.ndim else float(steps)

    def limit(self, system: System | None = None, *, d: Given = None, r: Given = None, a: Given = None,
              sweeps: Count = None, target_rho: float | None = None, margin: float | None = None,
              state: int | None = None) -> Limit:
        """max_dt for one count of sweeps, with all that `stabmap max-dt` says of it. Print it for a summary."""
        rates = RateSet(system, state, **parameters(system, d=d, r=r, a=a))
        return limits(system, self._scheme, rates, *self._criterion(self._count(sweeps), target_rho, margin))

    def _criterion(self, sweeps: int, target_rho: float | None, margin: float | None) -> tuple[int, float]:
        """The sweeps and the bound, as the library takes them."""
        if not self.iterates:
            sweeps = 1 if target_rho is None else FIXED_POINT
        if (margin if sweeps == FIXED_POINT else target_rho) is not None:
            raise ValueError("margin goes with sweeps, and target_rho without; leave the other out")
        return sweeps, float((1 if target_rho is None else target_rho) if sweeps == FIXED_POINT else _margin(margin))

    def _usual_show(self, sweeps: Count) -> str:
        return "rho" if sweeps is None and self.iterates else "amplification"

    def _trace(self, window: Window, quantity: int | str, sweeps: Count, level: float) -> list[Floats]:
        if isinstance(quantity, str):
            raise ValueError("an observed quantity is too rough to trace; show rho")
        vertices = fetch("boundary", self._scheme, window, quantity, self._count(sweeps), float(level))["vertices"]
        ends = np.flatnonzero(np.isnan(vertices[:, 0]))
        return [curve[:-1] for curve in np.split(vertices, ends + 1) if len(curve) > 1]

    def boundary(self, system: System | None = None, *, show: str | None = None, level: float = 1, sweeps: Count = None,
                 x_scale: str = "linear", y_scale: str = "linear", linthresh: float | None = None,
                 transpose: bool = False, **parameters: Given) -> list[Floats]:
        """The curves on which a quantity equals `level`, each of shape (points, 2), as the command traces them.

        The quantity is rho, or with sweeps the amplification, unless `show` names another. Two of the parameters
        wavenumber, dx, d, d_im, a, a_im, dt, r and r_im are ranges (low, high), and the earlier in this list is x.
        """
        window = Window(system, parameters, x_scale, y_scale, linthresh, transpose)
        return self._trace(window, _plot.show_named(show or self._usual_show(sweeps)).quantity, sweeps, level)

    def check(self, system: System | None = None, *, sweeps: Count = None, grid: int | tuple[int, int] | None = None,
              band: float | None = None, max_sweeps: int | None = None, x_scale: str = "linear",
              y_scale: str = "linear", linthresh: float | None = None, **parameters: Given) -> Result:
        """The counts of `stabmap check`: cells, agree, disagree and undecided, and whether it has `passed`.

        It sets rho against real sweeps, or with sweeps the amplification against real steps. The window is as in
        boundary, and `grid` is the cells each way, or along x and y.
        """
        if band is not None and band < 0:
            raise ValueError(f"band is {band!r}; give a number from 0 up")
        nx, ny = (count("grid", one, 0, least=1) for one in (grid if isinstance(grid, tuple) else (grid, grid)))
        return as_result(fetch("check", self._scheme, Window(system, parameters, x_scale, y_scale, linthresh),
                               _plot.SHOWS[self._usual_show(sweeps)].quantity, self._count(sweeps), nx, ny,
                               count("max_sweeps", max_sweeps, 0, least=1), -1.0 if band is None else float(band)))

    def _shown(self, show: _plot.Show, window: Window, sweeps: Count, *places: Floats) -> Floats:
        if isinstance(show.quantity, int):
            return self._evaluate(show.quantity, sweeps, window.system, **window.at(*places))
        return np.array(getattr(self.observe(window.system, **window.at(*places)), show.quantity), np.float64)

    def plot(self, system: System | None = None, *, show: str = "region", sweeps: Count = None,
             level: float | None = None, grid: int | None = None, x_scale: str = "linear", y_scale: str = "linear",
             linthresh: float | None = None, transpose: bool = False, ax: Any = None, **arguments: Any) -> Any:
        """Draws a map over two ranges, or a curve over one, on Matplotlib axes or on new ones, and returns them.

        The parameters are those of boundary. `show` is any of the command's; "region", where rho < 1, or with sweeps
        where no step grows; or "boundary", for the line alone. That line is at `level`. `grid` is the cells each way:
        400, or 48 for a system. All other arguments, such as color, label and linestyle, go to Matplotlib's line.
        """
        style = {name: value for name, value in arguments.items() if name not in _library.PARAMETERS}
        window = Window(system, {name: arguments[name] for name in arguments.keys() - style.keys()}, x_scale, y_scale,
                        linthresh, transpose)
        shown = _plot.show_named(self._usual_show(sweeps) if show in ("region", "boundary") else show)
        cells = count("grid", grid, 400 if system is None or len(window.axes) == 1 else 48, least=2)
        lines = [window.spread(name, 2 * cells + 1) for name in window.axes]
        if len(window.axes) == 1:
            values = self._shown(shown, window, sweeps, lines[0][::2])
            ax = _plot.axes_or_new(ax)
            _plot.line(ax, lines[0][::2], values, style)
            ax.set(ylabel=shown.label, **{} if y_scale == "linear" else {"yscale": y_scale})
            _plot.set_axes(ax, window, linthresh)
            return ax
        traced = shown.outline if level is None or isinstance(shown.quantity, str) else shown.quantity
        curves = [] if traced is None else self._trace(window, traced, sweeps, 1 if level is None else level)
        ax, (x, y) = _plot.axes_or_new(ax), (line[1::2] for line in lines)
        if show == "region":
            _plot.fill(ax, [x, y], self._shown(shown, window, sweeps, x, y[:, None]), level or _plot.NEUTRAL,
                       style.get("color"))
        elif show != "boundary":
            _plot.shade(ax, window, [line[::2] for line in lines], self._shown(shown, window, sweeps, x, y[:, None]),
                        shown)
        _plot.outline(ax, curves, style, show == "boundary")
        _plot.set_axes(ax, window, linthresh)
        return ax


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
