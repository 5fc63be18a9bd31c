"""The functions of stabmap.h. ctypes releases the interpreter's lock during each call."""
import ctypes
import operator
import threading
from ctypes import c_char, c_char_p, c_double, c_int, c_size_t, c_ssize_t, c_void_p
from importlib import resources
from typing import Any

FIXED_POINT = -1
(RHO, RHO_ERROR, AMPLIFICATION, CONTRACTION, EXACT_AMPLIFICATION, TRANSIENT_GROWTH, ERROR, PHASE_ERROR, ORDER_STAR,
 SWEEPS_PER_DIGIT, LARGEST_COEFFICIENT) = range(11)
CUT_SHORT, MARGIN_LIMITED, UNCONFIRMED, ROUNDING_HIDES = 1, 2, 4, 8
# In the order in which they claim a map's x axis. Each rate's imaginary part follows it.
PARAMETERS = {"wavenumber": 8, "dx": 7, "d": 0, "d_im": 1, "a": 2, "a_im": 3, "dt": 4, "r": 5, "r_im": 6, "state": 9}


class Column(ctypes.Structure):
    _fields_ = [("parameter", c_int), ("values", c_void_p), ("stride", c_ssize_t)]


class NoDesignError(RuntimeError):
    """No scheme was found that meets the conditions."""


# An editable install keeps the library in its build folder, and not beside this file.
library = ctypes.CDLL(str(resources.files("stabmap") / "libstabmap.so"))
library.stabmap_version.restype = library.stabmap_message.restype = c_char_p
library.stabmap_scheme_qdelta.restype = c_char_p
library.stabmap_result_key.restype = library.stabmap_result_text.restype = c_char_p
library.stabmap_scheme_free.restype = library.stabmap_rates_free.restype = library.stabmap_watch.restype = None
library.stabmap_system_free.restype = library.stabmap_result_free.restype = None
library.stabmap_window_free.restype = None
_COLUMNS = [c_void_p, c_int, c_size_t]
_ARGUMENTS: dict[str, list[Any]] = {
    "scheme_new": [c_char_p, c_char_p, c_char_p, c_void_p],
    "scheme_free": [c_void_p],
    "scheme_from_nodes": [c_char_p, c_void_p, c_int, c_void_p],
    "scheme_with": [c_void_p, c_char_p, c_char_p, c_void_p],
    "scheme_with_matrix": [c_void_p, c_char, c_void_p, c_int, c_void_p],
    "scheme_from_tables": [c_int, c_void_p, c_void_p, c_void_p, c_void_p],
    "scheme_substeps": [c_void_p],
    "scheme_order": [c_void_p],
    "scheme_iterates": [c_void_p],
    "scheme_qdelta": [c_void_p, c_char],
    "watch": [c_void_p],
    "scheme_matrix": [c_void_p, c_char, c_void_p],
    "system_new": [c_void_p],
    "system_free": [c_void_p],
    "system_set_matrix": [c_void_p, c_char, c_void_p, c_int, c_int, c_int],
    "system_set_grid": [c_void_p, c_double, c_double, c_char_p, c_char_p],
    "system_set_velocities": [c_void_p, c_void_p, c_int],
    "system_set_velocity_range": [c_void_p, c_double, c_double],
    "system_set_diffusivity": [c_void_p, c_void_p, c_int, c_int, c_int],
    "system_evaluate": [c_void_p, c_void_p, c_int, c_int, *_COLUMNS, c_void_p],
    "system_observe": [c_void_p, c_void_p, c_int, *_COLUMNS, c_void_p, c_void_p, c_void_p],
    "rates_new": [c_void_p],
    "rates_free": [c_void_p],
    "rates_add_range": [c_void_p, c_int, c_double, c_double],
    "rates_add_list": [c_void_p, *_COLUMNS],
    "rates_set_system": [c_void_p, c_void_p],
    "largest_step": [c_void_p, c_void_p, c_int, c_double, c_void_p, c_void_p, c_void_p],
    "rates_set_state": [c_void_p, c_int],
    "limits": [c_void_p, c_void_p, c_int, c_double, c_void_p],
    "result_free": [c_void_p],
    "result_key": [c_void_p, c_int, c_void_p],
    "result_value": [c_void_p, c_char_p, c_void_p],
    "result_text": [c_void_p, c_char_p],
    "result_array": [c_void_p, c_char_p, c_void_p, c_void_p, c_void_p],
    "scheme_data": [c_void_p, c_void_p],
    "scheme_tables": [c_void_p, c_int, c_void_p],
    "describe": [c_void_p, c_int, c_double, c_void_p],
    "factor": [c_void_p, c_void_p, c_int, *_COLUMNS, c_void_p, c_void_p],
    "sweep_matrix": [c_void_p, c_void_p, *_COLUMNS, c_void_p, c_void_p],
    "window_new": [c_void_p, c_void_p, c_int, c_void_p],
    "window_free": [c_void_p],
    "window_set_axis": [c_void_p, c_char, c_int, c_double, c_double, c_char_p, c_double],
    "window_spread": [c_void_p, c_char, c_int, c_void_p],
    "boundary": [c_void_p, c_void_p, c_int, c_int, c_double, c_void_p],
    "check": [c_void_p, c_void_p, c_int, c_int, c_int, c_int, c_int, c_double, c_void_p],
    "design": [c_void_p, c_void_p, c_double, c_int, c_double, c_int, c_void_p, c_void_p],
}
for _name, _types in _ARGUMENTS.items():
    getattr(library, "stabmap_" + _name).argtypes = _types


def call(name: str, *arguments: object) -> None:
    """Calls stabmap_<name>, and raises its status with the library's message."""
    status = getattr(library, "stabmap_" + name)(*arguments)
    if status:
        error = {1: NoDesignError, 2: ValueError}.get(status, MemoryError)
        raise error(library.stabmap_message().decode(errors="replace"))


def call_at_length(name: str, *arguments: object) -> None:
    """The same for a call that may take long. Python handles Ctrl-C only on the main thread, and only between calls,
    so that thread leaves the work to another and waits. The worker keeps the arguments alive until it has stopped."""
    if threading.current_thread() is not threading.main_thread():
        call(name, *arguments)
        return
    stop, running = c_int(0), threading.Lock()
    errors: list[Exception] = []

    def work() -> None:
        library.stabmap_watch(ctypes.byref(stop))
        try:
            call(name, *arguments)
        except Exception as error:
            errors.append(error)
        finally:
            running.release()

    running.acquire()
    try:
        threading.Thread(target=work).start()
        while not running.acquire(timeout=0.1):  # a signal that lands on another thread does not end a wait
            pass
    finally:
        stop.value = 1
    if errors:
        raise errors.pop()


def word(text: str) -> bytes:
    if not isinstance(text, str) or "\0" in text:
        raise ValueError(f"{text!r} is not a name; give a word")
    return text.encode(errors="replace")


def count(name: str, value: int | None, absent: int, least: int = 0) -> int:
    """As a C int, into which ctypes would wrap a large number without a word."""
    if value is None:
        return absent
    if not hasattr(value, "__index__") or not least <= operator.index(value) < 2 ** 31:
        raise ValueError(f"{name} is {value!r}; give a whole number from {least} up, or None")
    return operator.index(value)
