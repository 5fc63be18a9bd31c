"""The file of a flow, by the rules of the command's --flow. The library that the package calls reads no files."""
import fnmatch
import importlib
import warnings
import zipfile
import zlib
from collections.abc import Container
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._rates import numbers

Array = NDArray[Any]

# A velocity under another name would be a mere label, and the step would then be far too large.
_LIKENESSES = {"velocity": ("u", "v", "vel*", "*_vel*", "*speed*", "u_*", "ux"), "diffusivity": ("d", "nu", "diff*")}


def _is_vector(array: Array) -> bool:
    return array.size == max(array.shape, default=1)


def _is_text(array: Array) -> bool:
    return array.dtype.kind in "SU"


def _texts(array: Array) -> Array:
    return np.char.decode(array, "utf-8", "replace") if array.dtype.kind == "S" else array


def names(what: str, given: ArrayLike, variables: int) -> tuple[str, ...]:
    array = np.asarray(given)
    if not _is_text(array) or not _is_vector(array) or array.size != variables:
        raise ValueError(f"{what} is not a list of {variables} texts; give one name for each variable")
    listed = tuple(_texts(array).ravel().tolist())
    for k, name in enumerate(listed):
        if not name or name in listed[:k]:
            raise ValueError(f"{what} has {name!r}{' twice' if name else ''}; give each variable its own name")
    return listed


def label(what: str, given: ArrayLike, states: int) -> Array:
    """With one value for each state. A single value serves them all."""
    array = np.asarray(given)
    if not _is_vector(array) or array.size not in (1, states):
        raise ValueError(f"{what} has the shape {array.shape}, but there are {states} states; give one value for each")
    values = _texts(array) if _is_text(array) else numbers(what, array.astype(float) if array.dtype == bool else array)
    return np.broadcast_to(values.flatten(), states)


def _from_matlab(array: Any) -> Array:
    """A cell array of texts or a padded matrix of characters becomes a list of texts, and a sparse matrix dense."""
    dense: Array = array.toarray() if hasattr(array, "toarray") else array
    if dense.dtype == object and all(_is_text(np.asarray(cell)) for cell in dense.flat):
        return np.array(["".join(cell) for cell in dense.flat])
    return np.char.rstrip(dense) if _is_text(dense) else dense


def _arrays(path: str) -> dict[str, Array]:
    try:
        with open(path, "rb") as file:
            is_matlab = file.read(6) == b"MATLAB"
            file.seek(0)
            if is_matlab:
                loadmat = importlib.import_module("scipy.io").loadmat
                return {name: _from_matlab(array) for name, array in loadmat(file).items() if not name.startswith("__")}
            if not zipfile.is_zipfile(file):
                raise ValueError("it is neither an .npz nor a .mat file")
            file.seek(0)
            return dict(np.load(file))
    except (ValueError, EOFError, ImportError, NotImplementedError, zipfile.BadZipFile, zlib.error) as error:
        raise ValueError(f"{path}: {error}; save the flow with numpy.savez, as arrays of numbers or of text") from None


def _finite(what: str, array: Array, may_be_complex: bool = False) -> Array:
    values = numbers(what, array, may_be_complex)
    if not np.isfinite(values).all():
        raise ValueError(f"{what} has a value that is not finite; give finite numbers")
    return values


def _matrices(what: str, array: Array) -> Array:
    """The states come first. They may come last where the shape leaves no doubt."""
    if array.ndim == 3 and array.shape[0] == array.shape[1] != array.shape[2]:
        return np.moveaxis(array, 2, 0)
    if array.ndim not in (2, 3) or array.shape[-2] != array.shape[-1]:
        raise ValueError(f"{what} has the shape {array.shape}; give (states, n, n)")
    return array if array.ndim == 3 else array[None]


def _diffusivity(what: str, array: Array, states: int, n: int) -> Array:
    if array.ndim == 3 or (states, *array.shape) == (1, n, n):
        stack = _matrices(what, array)
        if stack.shape in ((1, n, n), (states, n, n)):
            return stack
    elif array.shape in ((states, n), (states, 1)):
        return array
    elif _is_vector(array) and array.size in (1, n):
        return array.ravel()
    elif array.shape == (n, states):
        return array.T
    raise ValueError(f"{what} has the shape {array.shape}, but r has {states} states of {n} variables; "
                     f"give it the shape {(states, n)} or {(states, n, n)}")


def read(path: str, replaced: Container[str]) -> dict[str, Any]:
    """As the arguments of System. There is no warning about a part that is to be replaced."""
    arrays = _arrays(path)
    if "r" not in arrays:
        raise ValueError(f"{path}: there is no array 'r'; save the reaction's Jacobians under that name, "
                         "as states x n x n")
    parts: dict[str, Any] = {"r": _matrices(f"{path}:r", _finite(f"{path}:r", arrays.pop("r"), True)), "labels": {}}
    states, n = parts["r"].shape[:2]
    for name, array in arrays.items():
        what = f"{path}:{name}"
        if name == "diffusivity":
            parts[name] = _diffusivity(what, _finite(what, array), states, n)
        elif name == "velocity":
            parts[name] = label(what, _finite(what, array), states)
        elif name == "names":
            parts[name] = names(what, array, n)
        else:
            parts["labels"][name] = label(what, array, states)
    for part, likenesses in _LIKENESSES.items():
        for name in () if part in parts or part in replaced else parts["labels"]:
            if any(fnmatch.fnmatchcase(name.lower(), likeness) for likeness in likenesses):
                warnings.warn(f"{path}: {name!r} is read as a label, so the flow has no {part}; if that is what it "
                              f"holds, name it {part!r}", RuntimeWarning, stacklevel=3)
    return parts
