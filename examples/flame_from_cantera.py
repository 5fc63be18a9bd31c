"""Writes states through a premixed flame in air, by way of stabmap.flame.

usage: python flame_from_cantera.py MECHANISM FUEL EQUIVALENCE_RATIO NAME      (such as: h2o2.yaml H2 0.7 h2)

NAME.npz is the whole flow, for --flow. NAME-jacobians.npy and NAME-diffusivities.npy hold twelve states for
--r-matrix and --diffusivity. They lack the velocities and the cross-diffusion, which both limit the step.
"""
import importlib
import sys
from pathlib import Path

import numpy as np

try:
    from stabmap import flame
except ImportError:  # the module needs no compiled library, so it works from a checkout too
    sys.path.append(str(Path(__file__).resolve().parents[1] / "src" / "front" / "api" / "stabmap"))
    flame = importlib.import_module("flame")

STATES = 12


def main(mechanism: str, fuel: str, ratio: str, name: str) -> None:
    solved = flame.solve(mechanism, fuel, float(ratio))
    flame.from_cantera(solved).save(f"{name}.npz")
    everywhere = flame.from_cantera(solved, states=None)
    points = [np.argmin(abs(solved.T - T)) for T in np.linspace(solved.T[0] + 8, solved.T[-1], STATES)]
    for state, point in enumerate(points):
        print(f"state {state}: {solved.T[point]:.0f} K")
    thermal = solved.thermal_conductivity / (solved.density * solved.cp_mass)
    np.save(f"{name}-jacobians.npy", everywhere.r[points])
    np.save(f"{name}-diffusivities.npy", np.vstack([solved.mix_diff_coeffs, thermal]).T[points])
    thickness = np.ptp(solved.T) / np.gradient(solved.T, solved.grid).max()
    print(f"flame speed {solved.velocity[0]:.3g} m/s, thermal thickness {thickness:.3g} m")


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    main(*sys.argv[1:])
