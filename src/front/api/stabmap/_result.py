"""The library's results of many parts."""
import itertools
import math
from collections.abc import Iterator, Mapping
from ctypes import POINTER, byref, c_double, c_int, c_void_p
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._library import call, call_at_length, library

_NUMBER, _COUNT, _FLAG, _TEXT, _ARRAY = range(5)


class Result(Mapping[str, Any]):
    """Values under the keys of the command's JSON. Read them as attributes, or as from a dict.

    What does not apply is None, and a step or an interval without end is infinite.
    """

    def __init__(self, values: dict[str, Any]) -> None:
        self._values = values

    def __getitem__(self, key: str) -> Any:
        return self._values[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __getattr__(self, key: str) -> Any:
        if key.startswith("_") or key not in self._values:
            raise AttributeError(f"the result has no {key!r}")
        return self._values[key]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._values]

    def __repr__(self) -> str:
        shown = (f"{key}=" + (f"<array {value.shape}>" if isinstance(value, np.ndarray) else repr(value))
                 for key, value in self.items())
        return f"Result({', '.join(shown)})"


class _Tables(NamedTuple):
    A_a: NDArray[np.float64]
    b_a: NDArray[np.float64]
    A_d: NDArray[np.float64]
    b_d: NDArray[np.float64]
    A_r: NDArray[np.float64]
    b_r: NDArray[np.float64]


class Tables(_Tables):
    """Butcher tables: each A of shape (stages, stages), and each b of shape (stages,).

    They are the arguments of Scheme.from_tables, with * or with **.
    """

    def keys(self) -> tuple[str, ...]:
        """The names, from A_a to b_r."""
        return self._fields

    def __getitem__(self, key: Any) -> Any:
        return self._asdict()[key] if isinstance(key, str) else super().__getitem__(key)


def _value(result: c_void_p, key: bytes, kind: int) -> Any:
    if kind == _TEXT:
        text = library.stabmap_result_text(result, key)
        return text and text.decode()
    if kind == _ARRAY:
        values, rows, columns = POINTER(c_double)(), c_int(), c_int()
        call("result_array", result, key, byref(values), byref(rows), byref(columns))
        shape = (rows.value, columns.value) if columns.value else (rows.value,)
        return np.ctypeslib.as_array(values, shape).copy() if rows.value else np.empty(shape)
    number = c_double()
    call("result_value", result, key, byref(number))
    return None if math.isnan(number.value) else (float, int, bool)[kind](number.value)


def fetch(function: str, *arguments: object) -> dict[str, Any]:
    """Calls a function whose last argument receives a stabmap_result. Each group of keys becomes a dict."""
    result, kind = c_void_p(), c_int()
    values: dict[str, Any] = {}
    call_at_length(function, *arguments, byref(result))
    try:
        for place in itertools.count():
            key = library.stabmap_result_key(result, place, byref(kind))
            if key is None:
                break
            *groups, name = key.decode().split(".")
            group = values
            for inner in groups:
                group = group.setdefault(inner, {})
            group[name] = _value(result, key, kind.value)
    finally:
        library.stabmap_result_free(result)
    return values


def as_result(values: dict[str, Any]) -> Result:
    return Result({key: as_result(value) if isinstance(value, dict) and key != "labels" else value
                   for key, value in values.items()})
