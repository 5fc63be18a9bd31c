"""The limits on a time step, and what sets them."""
import decimal
import math
import warnings
from ctypes import byref, c_double, c_int
from typing import TYPE_CHECKING, Any, NamedTuple

from ._library import CUT_SHORT, MARGIN_LIMITED, ROUNDING_HIDES, UNCONFIRMED, call_at_length
from ._result import Result, as_result, fetch
from ._system import System

_REMARKS = {
    CUT_SHORT: "the search had to stop at dt = {searched_to:g}; there may be a limit beyond",
    MARGIN_LIMITED: "the margin sets this step: smaller steps grow too, by less than it",
    UNCONFIRMED: "really iterating on either side of this step could not confirm it",
    ROUNDING_HIDES: "at some of the steps that pass, rounding error is large enough to hide a slight failure",
}


class _Fields(NamedTuple):
    dt: float
    a: complex | None
    d: complex | None
    r: complex | None
    dx: float | None
    wavenumber: float | None
    state: int | None
    transient_limited: bool  # by transient growth, and not by an eigenvalue


class Limit(_Fields):
    """The largest step, and what sets it. Each field is None if it does not apply, or there is no limit.

    It unpacks as (dt, a, d, r, dx, wavenumber, state, transient_limited), where dt is in the inverse of the rates'
    unit. The rest are attributes alone, and so is each key of the JSON of `stabmap max-dt`, such as searched_to.
    Stay under dt to be safe, and expect a run to break near practical_dt. That exists on a grid, with sweeps.
    """

    practical_dt: float | None = None  # infinite if no limit was found
    practical_point: Result | None = None  # what sets it
    velocity: float | None = None
    wavelength_in_cells: float | None = None
    courant_limited: bool = False  # advection alone has nearly the same limit
    labels: dict[str, float | str] | None = None  # of the state, such as {"T": 1970.0}
    variables: list[str | int] | None = None  # that carry the failing mode: by name, or else counted from 0
    shares: list[float] | None = None  # of those variables in it

    if TYPE_CHECKING:
        def __getattr__(self, key: str) -> Any: ...

    def __repr__(self) -> str:
        if "scheme" not in vars(self):  # as after _replace
            return super().__repr__()
        criterion = f"rho < {self.target_rho:g}" if self.margin is None else f"a margin of {self.margin:g}"
        lines = [f"{self.scheme}, " + ("" if self.sweeps is None else f"sweeps {self.sweeps}, ") + f"for {criterion}"]
        lines.append("  largest dt: " + _summary(self.dt, self.searched_to, self.limiting_point))
        if self.practical_dt is not None:
            lines.append("  practical limit: "
                         + _summary(self.practical_dt, self.practical_searched_to, self.practical_point))
        return "\n".join(lines)


def _summary(dt: float, searched_to: float, point: Result | None) -> str:
    if point is None:
        return f"no limit up to {searched_to:.3g}"
    labels = ", ".join(f"{name} = {value}" if isinstance(value, str) else f"{name} = {value:.4g}"
                       for name, value in point.labels.items())
    places = [f"{name} = {complex(point[name], point[name + '_im']) if point[name + '_im'] else point[name]:.6g}"
              for name in "adr" if point[name]]
    if point.state is not None:
        places.append(f"state {point.state}" + (f" ({labels})" if labels else ""))
    if point.wavenumber is not None:
        places.append(f"wavenumber {point.wavenumber:.4g}")
    causes = [("courant_limited", "the Courant limit"), ("margin_limited", "set by the margin"),
              ("transient_limited", "set by transient growth")]
    remarks = [text for key, text in causes if point[key]] + ["confirmed" if point.confirmed else "not confirmed"]
    shown = float(decimal.Context(6, decimal.ROUND_DOWN).create_decimal(repr(dt)))  # so that it still holds
    return f"{shown:.6g}, at {', '.join(places) or 'rates of 0'}; {', '.join(remarks)}"


def _warn(remarks: int, searched_to: float) -> None:
    for bit, remark in _REMARKS.items():
        if remarks & bit:
            warnings.warn(remark.format(searched_to=searched_to), RuntimeWarning, stacklevel=4)


def largest_step(*arguments: object) -> float:
    """For the scheme, rates, sweeps and bound of stabmap_largest_step."""
    step, searched_to, remarks = c_double(), c_double(), c_int()
    call_at_length("largest_step", *arguments, byref(step), byref(searched_to), byref(remarks))
    _warn(remarks.value, searched_to.value)
    return step.value


def _add_names(point: dict[str, Any], system: System | None) -> None:
    names, labels = (None, {}) if system is None else (system.names, system.labels)
    point["variables"] = [int(index) if names is None else names[int(index)] for index in point["variables"]]
    point["shares"] = point["shares"].tolist()
    point["labels"] = {name: values[point["state"] or 0].item() for name, values in labels.items()}


def limits(system: System | None, *arguments: object) -> Limit:
    """The same with the practical limit and the causes. The system, which is that of the rates, supplies the names."""
    values = fetch("limits", *arguments)
    for key in "limiting_point", "practical_point":
        if values[key]:
            _add_names(values[key], system)
    found, point = as_result(values), values["limiting_point"] or {}
    _warn(CUT_SHORT * (math.isinf(found.max_dt) and found.cut_short) | MARGIN_LIMITED * found.margin_limited
          | UNCONFIRMED * (found.max_dt > 0 and found.confirmed is False)
          | ROUNDING_HIDES * (found.rounding_hides_from is not None), found.searched_to)
    a, d, r = (None if point.get(part) is None else complex(point[part], point[part + "_im"]) for part in "adr")
    limit = Limit(found.max_dt, a, d, r, point.get("dx"), point.get("wavenumber"), point.get("state"),
                  found.transient_limited)
    vars(limit).update(found, velocity=point.get("velocity"), wavelength_in_cells=point.get("wavelength_in_cells"))
    if system is not None and point:
        limit.labels, limit.variables, limit.shares = point["labels"], point["variables"], point["shares"]
    return limit
