"""Writes the Jacobians and diffusivities of states through a premixed flame, for --r-matrix and --diffusivity.

usage: python flame_from_cantera.py MECHANISM FUEL EQUIVALENCE_RATIO NAME      (such as: h2o2.yaml H2 0.7 h2)

The variables are the mass fractions, and then the enthalpy, which the reactions conserve at constant pressure.
"""
import sys

import cantera
import numpy as np
from numpy.typing import NDArray

STATES = 12


def production(gas: cantera.Solution, variables: NDArray[np.float64]) -> NDArray[np.float64]:
    gas.set_unnormalized_mass_fractions(variables[:-1])
    gas.HP = variables[-1], cantera.one_atm
    return np.append(gas.net_production_rates * gas.molecular_weights / gas.density, 0)


def jacobian(gas: cantera.Solution, variables: NDArray[np.float64]) -> NDArray[np.float64]:
    """By one-sided differences of second order, which never make a mass fraction negative."""
    steps = np.append(np.full(gas.n_species, 1e-6), 1e-5 * gas.cp_mass * gas.T)
    here = production(gas, variables)
    return np.column_stack([(4 * production(gas, variables + step) - production(gas, variables + 2 * step) - 3 * here)
                            / (2 * step.sum()) for step in np.diag(steps)])


def main(mechanism: str, fuel: str, ratio: str, name: str) -> None:
    gas = cantera.Solution(mechanism)
    gas.set_equivalence_ratio(float(ratio), fuel, "O2:1, N2:3.76")
    gas.TP = 300, cantera.one_atm
    flame = cantera.FreeFlame(gas, width=0.03)
    flame.set_refine_criteria(ratio=3, slope=0.06, curve=0.12)
    flame.solve(loglevel=0, auto=True)
    jacobians, diffusivities = [], []
    for state, temperature in enumerate(np.linspace(flame.T[0] + 8, flame.T[-1], STATES)):
        point = np.argmin(abs(flame.T - temperature))
        gas.TPY = flame.T[point], cantera.one_atm, flame.Y[:, point]
        print(f"state {state}: {gas.T:.0f} K")
        diffusivities.append(np.append(gas.mix_diff_coeffs, gas.thermal_conductivity / (gas.density * gas.cp_mass)))
        jacobians.append(jacobian(gas, np.append(gas.Y, gas.enthalpy_mass)))
    np.save(f"{name}-jacobians.npy", jacobians)
    np.save(f"{name}-diffusivities.npy", diffusivities)
    thickness = np.ptp(flame.T) / np.gradient(flame.T, flame.grid).max()
    print(f"flame speed {flame.velocity[0]:.3g} m/s, thermal thickness {thickness:.3g} m")


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    main(*sys.argv[1:])
