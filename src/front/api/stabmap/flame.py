"""Makes the file of a flow from a premixed flame, for `stabmap max-dt --flow` or System.load. It needs Cantera.

The variables are the mass fractions Y and then the enthalpy h, as in PeleLMeX, and the units are SI. Transport is
mixture-averaged. Each function takes so many `states` along the flame, or with None every point of its profile.
`fresh_velocity` is the velocity of the fresh gas in m/s, counted positive towards the burnt side. By default it is
that of the profile, in which the flame stands still. With 0, the flame runs into gas at rest.

Bad input raises ValueError, and a missing Cantera ImportError.
"""
import argparse
import contextlib
import dataclasses
import importlib
import math
import os
import re
from collections.abc import Iterator
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

__all__ = ["Flow", "from_cantera", "from_mixture", "from_pmf", "solve"]

Floats = NDArray[np.float64]
Path = str | os.PathLike[str]

AIR = "O2:1, N2:3.76"
ATMOSPHERE = 101325.0
STATES = 48
_FRACTION_TOLERANCE = 1e-3  # how far a profile's mole fractions may be below 0, or their sum from 1
_PRESSURE_TOLERANCE = 0.02  # how far the pressure that follows from a profile's density may vary along it
_HIGHEST_PRESSURE = 400 * ATMOSPHERE  # a profile beyond it has its density in kg/m^3, and so 1,000 times too large
_TRACE = 1e-6  # a species that never reaches this mass fraction has no say in which states are taken


@dataclasses.dataclass(frozen=True)
class Flow:
    """States through a flame, from the fresh gas to the burnt. n is the number of species plus one."""

    r: Floats  # (states, n, n): the reaction's Jacobians, in 1/s
    diffusivity: Floats  # (states, n, n), in m^2/s
    velocity: Floats  # (states), in m/s
    names: list[str]  # of the n variables
    x: Floats  # (states), in m
    T: Floats  # (states), in K
    pressure: float  # in Pa; it is not saved

    def save(self, path: Path) -> None:
        """As an .npz file, which is replaced whole or not at all."""
        target = os.path.realpath(path)
        partial = f"{target}.{os.getpid()}.partial"
        try:
            with open(partial, "xb") as file:
                np.savez_compressed(file, r=self.r, diffusivity=self.diffusivity, velocity=self.velocity,
                                    names=self.names, x=self.x, T=self.T)
            os.replace(partial, target)
        except OSError as error:
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        finally:
            with contextlib.suppress(OSError):
                os.remove(partial)


@contextlib.contextmanager
def _cantera(subject: str) -> Iterator[Any]:
    """The module, with its errors, which run over many lines, turned into one line about the subject."""
    try:
        cantera = importlib.import_module("cantera")
        cantera_error = cantera.CanteraError  # which a mere folder of that name lacks
    except (ImportError, AttributeError):
        raise ImportError("stabmap.flame needs Cantera; install it with 'pip install cantera' "
                          "or 'conda install -c conda-forge cantera'") from None
    try:
        yield cantera
    except cantera_error as error:
        lines = [line.strip() for line in str(error).splitlines() if line.strip("* ") and "thrown by" not in line]
        raise ValueError(f"{subject}: Cantera says: {' '.join(lines[:2]).rstrip(',')}") from None


def _production(gas: Any, variables: Floats, pressure: float) -> Floats:
    """The rates of change of Y and h. The reactions conserve h at constant pressure."""
    gas.set_unnormalized_mass_fractions(variables[:-1])
    gas.HP = variables[-1], pressure
    return np.append(gas.net_production_rates * gas.molecular_weights / gas.density, 0)


def _jacobian(gas: Any) -> Floats:
    """By one-sided differences of second order, which never make a mass fraction negative."""
    at, pressure = np.append(gas.Y, gas.enthalpy_mass), gas.P
    steps = np.append(np.full(gas.n_species, 1e-6), 1e-5 * gas.cp_mass * gas.T)
    here = _production(gas, at, pressure)
    return np.column_stack([(4 * _production(gas, at + step, pressure) - _production(gas, at + 2 * step, pressure)
                             - 3 * here) / (2 * step.sum()) for step in np.diag(steps)])


def _diffusion_matrix(gas: Any) -> Floats:
    """With the coefficients D_k, the molar masses W_k and their mean W, and the species' enthalpies h_k:

        S'_kj = D_k (delta_kj - Y_k W / W_j)     where the second term is from the gradient of W
        S_kj = S'_kj - Y_k sum_i S'_ij           so that the fluxes sum to zero

    The row of h is (sum_k h_k S_kj - alpha h_j, alpha), where alpha is the thermal diffusivity.
    """
    D, Y, W = gas.mix_diff_coeffs, gas.Y, gas.molecular_weights
    h, alpha = gas.partial_molar_enthalpies / W, gas.thermal_conductivity / (gas.density * gas.cp_mass)
    uncorrected = np.diag(D) - np.outer(D * Y, gas.mean_molecular_weight / W)
    S = uncorrected - np.outer(Y, uncorrected.sum(axis=0))
    return np.vstack([np.column_stack([S, np.zeros(len(S))]), np.append(h @ S - alpha * h, alpha)])


def _spread_along(T: Floats, Y: Floats, states: int | None) -> list[int]:
    """Points of the profile, with both its ends, between which the state changes by about as much.

    The change is the largest among T and the Y_k, each as a share of its own range, so that a radical's thin layer
    gets as many states as the rise in temperature.
    """
    if states is not None and (not isinstance(states, (int, np.integer)) or states < 2):
        raise ValueError(f"states is {states!r}; give a whole number from 2 up")
    if states is None or states >= len(T):
        return list(range(len(T)))
    profiles = np.column_stack([T, Y])
    change = (abs(np.diff(profiles, axis=0)) / np.maximum(np.ptp(profiles, axis=0), _TRACE)).max(axis=1)
    distance = np.append(0, np.cumsum(change))
    inner = {int(np.argmin(abs(distance - target))) for target in np.linspace(0, distance[-1], states)[1:-1]}
    return sorted(inner | {0, len(T) - 1})


def _flow(gas: Any, pressure: float, x: Floats, T: Floats, u: Floats, Y: Floats, states: int | None,
          fresh_velocity: float | None) -> Flow:
    """From a profile, with a row of Y for each point. It leaves the gas as it was."""
    if fresh_velocity is not None and not math.isfinite(fresh_velocity):
        raise ValueError(f"the fresh gas's velocity is {fresh_velocity}; give a finite number, in m/s")
    if T[0] > T[-1]:  # the fresh gas is on the right
        x, T, u, Y = x[::-1], T[::-1], -u[::-1], Y[::-1]
    taken, before = _spread_along(T, Y, states), gas.state
    jacobians, matrices = [], []
    try:
        for point in taken:
            gas.TPY = T[point], pressure, np.maximum(Y[point], 0)
            matrices.append(_diffusion_matrix(gas))
            jacobians.append(_jacobian(gas))
    finally:
        gas.state = before
    velocity = u if fresh_velocity is None else u - u[0] + fresh_velocity
    enthalpy = "enthalpy" if "h" in gas.species_names else "h"
    return Flow(np.array(jacobians), np.array(matrices), velocity[taken], [*gas.species_names, enthalpy], x[taken],
                T[taken], pressure)


def from_cantera(flame: Any, *, states: int | None = STATES, fresh_velocity: float | None = None) -> Flow:
    """From a solved flame of Cantera's, such as a FreeFlame."""
    with _cantera("the flame") as cantera:
        if not isinstance(flame, cantera.FlameBase):
            raise ValueError(f"the flame is a {type(flame).__name__}; give a solved cantera.FreeFlame")
        return _flow(flame.gas, flame.P, flame.grid, flame.T, flame.velocity, flame.Y.T, states, fresh_velocity)


def solve(mechanism: Path, fuel: str, equivalence_ratio: float = 1, *, pressure: float = ATMOSPHERE,
          temperature: float = 300, oxidiser: str = AIR) -> Any:
    """A freely propagating flame, as a solved cantera.FreeFlame.

    The fuel and the oxidiser are species, or mole fractions such as "CH4:9, H2:1". The pressure is in Pa, and the
    fresh gas's temperature in K.
    """
    for name, value in ("equivalence ratio", equivalence_ratio), ("pressure", pressure), ("temperature", temperature):
        if not 0 < value < math.inf:
            raise ValueError(f"the {name} is {value}; give a positive number")
    with _cantera(os.fspath(mechanism)) as cantera:
        gas = cantera.Solution(os.fspath(mechanism))
        for role, mixture in ("fuel", fuel), ("oxidiser", oxidiser):
            if ":" not in mixture and mixture.upper() not in map(str.upper, gas.species_names):
                raise ValueError(f"{os.fspath(mechanism)} has no species {mixture!r}; give a {role} that it has")
        gas.set_equivalence_ratio(equivalence_ratio, fuel, oxidiser)
        gas.TP = temperature, pressure
        flame = cantera.FreeFlame(gas, width=0.03)
        flame.set_refine_criteria(ratio=3, slope=0.06, curve=0.12)
        flame.solve(loglevel=0, auto=True)
    return flame


def from_mixture(mechanism: Path, fuel: str, equivalence_ratio: float = 1, *, pressure: float = ATMOSPHERE,
                 temperature: float = 300, oxidiser: str = AIR, states: int | None = STATES,
                 fresh_velocity: float | None = None) -> Flow:
    """From the flame that `solve` gives."""
    flame = solve(mechanism, fuel, equivalence_ratio, pressure=pressure, temperature=temperature, oxidiser=oxidiser)
    return from_cantera(flame, states=states, fresh_velocity=fresh_velocity)


def _read_pmf(path: str) -> tuple[list[str], Floats, bool]:
    """The names of the species, the rows, and whether they hold mass fractions."""
    with open(path, encoding="utf-8-sig", errors="replace") as file:
        lines = [(number, line.strip()) for number, line in enumerate(file, 1) if line.strip()]
    if len(lines) < 2 or not re.match(r"VARIABLES\s*=", lines[0][1], re.I) or lines[1][1][:4].upper() != "ZONE":
        raise ValueError(f"{path}: it does not start with the lines 'VARIABLES = ...' and 'ZONE ...'; give a PMF file")
    names = [(quoted or bare).strip() for quoted, bare in re.findall(r'"([^"]*)"|([^\s,"]+)',
                                                                     lines[0][1].partition("=")[2])]
    if [name.lower() for name in names[:4]] not in (["x", "temp", "u", "rho"], ["x", "t", "u", "rho"]):
        raise ValueError(f'{path}:{lines[0][0]}: VARIABLES does not start with "X" "temp" "u" "rho"; give those '
                         "columns, and then the species")
    rows = []
    for number, line in lines[2:]:
        try:
            row = [float(word) for word in re.split(r"\s*,\s*|\s+", line.lower().replace("d", "e"))]
        except ValueError:
            row = []
        if len(row) != len(names) or not np.isfinite(row).all():
            raise ValueError(f"{path}:{number}: this is not a row of {len(names)} finite numbers; give one for each "
                             "name in VARIABLES")
        if min(row[1], row[3]) <= 0 or max(-min(row[4:], default=0), abs(sum(row[4:]) - 1)) > _FRACTION_TOLERANCE:
            raise ValueError(f"{path}:{number}: this is no state of a gas; give a positive temp and rho, and "
                             "fractions that add up to 1")
        rows.append(row)
    promised = re.search(r"\bI\s*=\s*(\d+)", lines[1][1], re.I)
    if len(rows) < 2 or (promised and int(promised[1]) != len(rows)):
        raise ValueError(f"{path}: there are {len(rows)} rows, where ZONE has "
                         f"{promised[0] if promised else 'no count'}; give the whole profile")
    by_mass = bool(re.search(r"SPECFORMAT\s*=\s*MASS", lines[1][1], re.I)) or names[-1].startswith("Y_")
    return [name.removeprefix("Y_" if by_mass else "X_") for name in names[4:]], np.array(rows), by_mass


def _columns_of(species: list[str], listed: list[str], path: str, mechanism: str) -> list[int]:
    """Where each of the mechanism's species is in the file. Letter case counts only if it tells species apart."""
    if len({name.upper() for name in species}) == len(species):
        wanted, found = [name.upper() for name in species], [name.upper() for name in listed]
    else:
        wanted, found = species, listed
    faults = [f"has {name!r} twice" for k, name in enumerate(listed) if found[k] in found[:k]]
    faults += [f"has {name!r}, which is no species of {mechanism}" for k, name in enumerate(listed)
               if found[k] not in wanted]
    faults += [f"lacks {name!r}, a species of {mechanism}" for k, name in enumerate(species) if wanted[k] not in found]
    if faults:
        raise ValueError(f"{path}: VARIABLES {faults[0]}; give the mechanism that the profile was computed with")
    return [found.index(name) for name in wanted]


def from_pmf(mechanism: Path, pmf: Path, *, states: int | None = STATES, fresh_velocity: float | None = None) -> Flow:
    """From a PMF file of PelePhysics, and its mechanism in Cantera's format.

    The rows hold x in cm, T in K, u in cm/s, the density in g/cm^3, and the mole fractions. They are mass fractions if
    ZONE has SPECFORMAT=MASS, or the names start with Y_. The pressure follows from the density.
    """
    mechanism, pmf = os.fspath(mechanism), os.fspath(pmf)
    with _cantera(mechanism) as cantera:
        listed, rows, by_mass = _read_pmf(pmf)
        gas = cantera.Solution(mechanism)
        x, T, u, density = (rows[:, :4] * [0.01, 1, 0.01, 1000]).T
        fractions = np.maximum(rows[:, 4:][:, _columns_of(gas.species_names, listed, pmf, mechanism)], 0)
        masses = fractions if by_mass else fractions * gas.molecular_weights
        Y = masses / masses.sum(axis=1, keepdims=True)
        pressures = density * cantera.gas_constant * T * (Y @ (1 / gas.molecular_weights))
        if np.ptp(pressures) > _PRESSURE_TOLERANCE * pressures.min() or pressures.max() > _HIGHEST_PRESSURE:
            raise ValueError(f"{pmf}: rho and temp give pressures from {pressures.min():.4g} to {pressures.max():.4g} "
                             f"Pa; give a flame at one pressure, with {'mass' if by_mass else 'mole'} fractions, "
                             "in cm and g")
        return _flow(gas, float(np.median(pressures)), x, T, u, Y, states, fresh_velocity)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"stabmap.flame: {message}\n")


def _count_of_states(text: str) -> int | None:
    if text != "all" and not (text.isdecimal() and int(text) >= 2):
        raise argparse.ArgumentTypeError(f"{text!r} is no number of states; give a whole number from 2 up, or all")
    return None if text == "all" else int(text)


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="python -m stabmap.flame", description="Writes states through a premixed flame, "
                     "for stabmap max-dt --flow. Give a fuel to solve the flame, or a PMF file that holds it.")
    parser.add_argument("mechanism", help="in Cantera's format, such as h2o2.yaml")
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--pmf", metavar="FILE", help="a flame's profile, as PelePhysics keeps it")
    source.add_argument("--fuel", help="a species, or mole fractions such as 'CH4:9, H2:1'")
    mixture = parser.add_argument_group("with --fuel", argument_default=argparse.SUPPRESS)
    mixture.add_argument("--equivalence-ratio", "--phi", type=float, metavar="PHI", help="1 by default")
    mixture.add_argument("--pressure", type=float, metavar="PA", help=f"in Pa; {ATMOSPHERE:g} by default")
    mixture.add_argument("--temperature", type=float, metavar="K", help="of the fresh gas; 300 by default")
    mixture.add_argument("--oxidiser", help=f"'{AIR}' by default")
    parser.add_argument("--fresh-velocity", type=float, metavar="M/S", help="of the fresh gas, towards the burnt side; "
                        "by default the flame speed, so that the flame stands still")
    parser.add_argument("--states", type=_count_of_states, default=STATES, metavar="N",
                        help=f"the most to keep of the profile's points, or all; {STATES} by default")
    parser.add_argument("-o", "--output", required=True, metavar="FILE.npz")
    return parser


def _main() -> None:
    parser = _parser()
    given = vars(parser.parse_args())
    output, pmf, fuel = given.pop("output"), given.pop("pmf"), given.pop("fuel")
    if not output.lower().endswith(".npz"):
        parser.error(f"-o: {output!r} does not end in .npz; give such a name")
    for name in () if pmf is None else sorted(given.keys() - {"mechanism", "states", "fresh_velocity"}):
        parser.error(f"--{name.replace('_', '-')} goes with --fuel, since a PMF file fixes the mixture; leave it out")
    try:
        flow = from_mixture(fuel=fuel, **given) if pmf is None else from_pmf(pmf=pmf, **given)
        flow.save(output)
    except OSError as error:
        parser.error(f"{error.filename}: {error.strerror}; check the path")
    except (ValueError, ImportError) as error:
        parser.error(str(error))
    print(f"Wrote {output}: {len(flow.T)} states of {len(flow.names)} variables at {flow.pressure:.6g} Pa, from "
          f"{flow.T[0]:.0f} to {flow.T[-1]:.0f} K, with velocities from {flow.velocity[0]:.4g} to "
          f"{flow.velocity[-1]:.4g} m/s.")


if __name__ == "__main__":
    _main()
