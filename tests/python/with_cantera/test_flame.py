"""stabmap.flame, with Cantera."""
import os
import subprocess
import sys
import tempfile
import unittest
import warnings
from pathlib import Path

import cantera
import numpy as np
import stabmap
from numpy.testing import assert_allclose

ROOT = Path(__file__).resolve().parents[3]
PMF = ROOT / "tests" / "data" / "h2-flame-pmf.dat"
SHIPPED = np.load(ROOT / "regions" / "h2-flame.npz")


class Flame(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def run_it(self, *arguments, status=0):
        result = subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, text=True)
        self.assertEqual(result.returncode, status, result.stderr)
        return result.stderr

    def limits(self, sweeps):
        with warnings.catch_warnings(action="ignore"):  # that the margin sets a step
            limit = stabmap.Scheme("pelelmex").limit(stabmap.System.load("flow.npz", dx=34e-6), sweeps=sweeps,
                                                     margin=0.01)
        return 1e6 * limit.dt, 1e6 * limit.practical_dt

    def test_a_pmf_file_gives_the_limits_of_the_shipped_flame(self):
        self.run_it("-m", "stabmap.flame", "h2o2.yaml", "--pmf", PMF, "-o", "flow.npz")
        assert_allclose([self.limits(1), self.limits(2)], [[4.182, 4.802], [4.802, 4.802]], 0.05)

    def test_a_mixture_whose_fresh_gas_is_at_rest(self):
        self.run_it("-m", "stabmap.flame", "h2o2.yaml", "--fuel", "H2", "--phi", 0.7, "--fresh-velocity", 0, "-o",
                    "flow.npz")
        assert_allclose(self.limits(1), [4.730, 5.799], 0.05)

    def test_the_matrices_are_those_of_the_shipped_flame(self):
        flow = stabmap.flame.from_pmf("h2o2.yaml", PMF, states=None)
        self.assertEqual(flow.names, list(SHIPPED["names"]))
        for state in 5, 11, 17:
            # The two profiles have different points, so ours is interpolated.
            k, T = np.searchsorted(flow.T, SHIPPED["T"][state]), SHIPPED["T"][state]
            weights = np.array([flow.T[k] - T, T - flow.T[k - 1]]) / (flow.T[k] - flow.T[k - 1])
            nu, r = (np.tensordot(weights, part[k - 1:k + 1], 1) for part in (flow.diffusivity, flow.r))
            want = SHIPPED["diffusivity"][state]
            self.assertTrue((abs(nu - want) <= 1e-3 * abs(want).max(axis=1, keepdims=True)).all())
            assert_allclose(*(np.sort(np.linalg.eigvals(m).real) for m in (r, SHIPPED["r"][state])), 3e-3, 10)

    def test_a_solved_flame_is_left_as_it_was(self):
        flame = stabmap.flame.solve("h2o2.yaml", "H2", 1, pressure=2 * cantera.one_atm, temperature=400)
        before = flame.T.copy()
        flow = stabmap.flame.from_cantera(flame, states=5)
        assert_allclose([flow.pressure, flow.T[0], *flow.velocity[[0, -1]]], [202650, 400, *flame.velocity[[0, -1]]])
        assert_allclose(flow.diffusivity[:, :-1].sum(axis=1), 0, atol=1e-15)  # the fluxes sum to zero
        assert_allclose(flame.T, before, 0)

    def test_the_example(self):
        self.run_it(ROOT / "examples" / "flame_from_cantera.py", "h2o2.yaml", "H2", 0.7, "h2")
        ends = [0, -1]  # the states between them depend on the profile's points
        assert_allclose(np.load("h2-diffusivities.npy")[ends], np.load(ROOT / "regions" / "h2-diffusivities.npy")[ends],
                        0.01)
        self.assertEqual(np.load("h2-jacobians.npy").shape, (12, 11, 11))
        self.assertIn("velocity", np.load("h2.npz"))

    def test_bad_input_gets_one_line(self):
        lines = PMF.read_text().splitlines(keepends=True)
        Path("short.dat").write_text("".join(lines[:100]))
        Path("other.dat").write_text("".join(lines).replace('"AR"', '"HE"'))
        for arguments, words in (("h2o2.yaml --pmf other.dat", "other.dat: VARIABLES has 'HE'"),
                                 ("h2o2.yaml --pmf short.dat", "short.dat: there are 98 rows"),
                                 ("h2o2.yaml --pmf absent.dat", "absent.dat"), ("absent.yaml --fuel H2", "absent.yaml"),
                                 ("h2o2.yaml --fuel CH4", "no species 'CH4'"),
                                 ("h2o2.yaml --fuel H2 --phi 0", "ratio")):
            message = self.run_it("-m", "stabmap.flame", *arguments.split(), "-o", "flow.npz", status=2)
            self.assertEqual((message.count("\n"), Path("flow.npz").exists()), (1, False), message)
            self.assertIn(words, message)
