"""The limits on a time step, and what sets them."""
import itertools
import math
import warnings
import weakref
from ctypes import byref, c_double, c_int, c_void_p
from typing import Any, NamedTuple

from ._library import CUT_SHORT, MARGIN_LIMITED, ROUNDING_HIDES, UNCONFIRMED, call, call_at_length, library, word
from ._system import System

_MAX_VARIABLES = 5  # that the library lists for a failing mode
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

    It unpacks as (dt, a, d, r, dx, wavenumber, state, transient_limited). The rest are attributes alone.
    Stay under dt to be safe, and expect a run to break near practical_dt. That exists on a grid, with sweeps.
    """

    practical_dt: float | None = None  # infinite if no limit was found
    practical_point: "Limit | None" = None  # what sets it
    velocity: float | None = None
    wavelength_in_cells: float | None = None
    courant_limited: bool = False  # advection alone has nearly the same limit
    labels: dict[str, float | str] | None = None  # of the state, such as {"T": 1970.0}
    variables: list[str | int] | None = None  # that carry the failing mode: by name, or else counted from 0
    shares: list[float] | None = None  # of those variables in it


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


class _Found:
    """The result of stabmap_limits_find, by key."""

    def __init__(self, *arguments: object) -> None:
        self._as_parameter_ = c_void_p()
        weakref.finalize(self, library.stabmap_limits_free, self._as_parameter_).atexit = False
        call_at_length("limits_find", *arguments, byref(self._as_parameter_))

    def __getitem__(self, key: str) -> float:
        value = c_double()
        call("limits_value", self, word(key), byref(value))
        return value.value


def _point(found: _Found, prefix: str, dt: float, system: System | None) -> Limit:
    def number(key: str) -> Any:
        return None if math.isnan(found[prefix + key]) else found[prefix + key]

    a, d, r = (None if number(part) is None else complex(number(part), number(part + "_im")) for part in "adr")
    state = None if number("state") is None else int(number("state"))
    limit = Limit(dt, a, d, r, number("dx"), number("wavenumber"), state, bool(number("transient_limited")))
    limit.velocity, limit.wavelength_in_cells = number("velocity"), number("wavelength_in_cells")
    limit.courant_limited = bool(number("courant_limited"))
    if system is not None and math.isfinite(dt):
        listed = list(itertools.takewhile(lambda k: number(f"variables[{k}]") is not None, range(_MAX_VARIABLES)))
        indices = [int(number(f"variables[{k}]")) for k in listed]
        limit.variables = [index if system.names is None else system.names[index] for index in indices]
        limit.shares = [number(f"shares[{k}]") for k in listed]
        limit.labels = {name: values[state or 0].item() for name, values in system.labels.items()}
    return limit


def limits(system: System | None, *arguments: object) -> Limit:
    """The same with the practical limit and the causes. The system, which is that of the rates, supplies the names."""
    found = _Found(*arguments)
    dt = found["max_dt"]
    _warn(CUT_SHORT * (math.isinf(dt) and bool(found["cut_short"]))
          | MARGIN_LIMITED * bool(found["limiting_point.margin_limited"])
          | UNCONFIRMED * (dt > 0 and found["limiting_point.confirmed"] == 0)
          | ROUNDING_HIDES * math.isfinite(found["rounding_hides_from"]), found["searched_to"])
    limit = _point(found, "limiting_point.", dt, system)
    if not math.isnan(found["practical_dt"]):
        limit.practical_dt = found["practical_dt"]
        limit.practical_point = _point(found, "practical_point.", limit.practical_dt, system)
    return limit
