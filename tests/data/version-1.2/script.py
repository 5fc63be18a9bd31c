"""Uses what release 1.2.0 added to the Python package."""
import numpy as np
import stabmap

system = stabmap.System(r=np.array([[1, -1], [2, -2]]), diffusivity=[0.25, 2.5], dx=1)
scheme = stabmap.Scheme("constant")
limit = scheme.limit(system)
print(f"{limit.dt:.4f} {limit.wavenumber:.2f} {limit.state} {scheme.max_dt(system, target_rho=0.9):.4f}")
print(np.round(scheme.rho(system, dt=[1, 3], wavenumber=2), 6).tolist())
print(f"{scheme.exact_amplification(system, dt=2, wavenumber=1):.6f}",
      scheme.transient_growth(system, dt=2, sweeps=2) < 100)
midpoint = stabmap.Scheme.from_tables([[0, 0], [0.5, 0]], [0, 1], [[0, 0], [0, 0.5]], [0, 1])
print(midpoint.order, f"{midpoint.amplification(a=1j, d=-3, r=-1):.6f}")
