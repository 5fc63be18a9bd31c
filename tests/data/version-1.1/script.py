"""Uses the Python package as release 1.1.0 had it."""
import pickle

import numpy as np
import stabmap

scheme = stabmap.Scheme("misdcq", nodes="radau3", qdelta="lu")
own = pickle.loads(pickle.dumps(stabmap.Scheme("misdcq", "radau3", T_d=scheme.T_d, T_r=scheme.T_r)))
found = stabmap.design("radau2", d=(-100, 0), r=(-5, 0), sweeps=3)
print(np.round(own.rho(d=[-1, -100], r=-2 + 1j, a=0.1j, dt=0.5), 6).tolist())
print(f"{scheme.amplification(d=-9, r=-2, sweeps=2):.6f} {scheme.contraction(d=-9, r=-2, sweeps=2):.6f}")
print(stabmap.Verdict(scheme.observe(d=-9, r=-2).verdict).name, scheme.rho_error(d=-9, r=-2) < 1e-9, scheme.substeps)
print(f"{scheme.max_dt(d=(-1600, 0), r=np.array([[-5, 7], [0, 2.5]]), target_rho=0.9):.5f}")
print(found.worst_contraction < 0.2, found.T_d.shape)
