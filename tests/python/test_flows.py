"""Flows, and both limits on the step, from the installed Python package."""
import pickle
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
import stabmap
from numpy.testing import assert_allclose

ROOT = Path(__file__).resolve().parents[2]
FLOWS = ROOT / "tests" / "data" / "flows"
PELE = stabmap.Scheme("pelelmex")


class Flows(unittest.TestCase):
    def test_the_flame(self):
        flame = stabmap.System.load(ROOT / "regions" / "h2-flame.npz", dx=34e-6)
        with self.assertWarnsRegex(RuntimeWarning, "margin sets") as warned:
            limit = PELE.limit(flame, sweeps=1, margin=0.01)
        self.assertEqual(warned.filename, __file__)
        for found in limit, pickle.loads(pickle.dumps(limit)):
            assert_allclose([found.dt, found.practical_dt], [4.0771e-6, 4.802e-6], 1e-4)
            self.assertEqual((found.variables[0], round(found.labels["T"])), ("H2O", 1182))
            self.assertFalse(found.courant_limited)
            point = found.practical_point
            self.assertEqual((round(point.labels["T"]), point.courant_limited), (1970, True))
            assert_allclose([point.wavelength_in_cells, point.velocity], [2, 7.11585], 1e-5)
        self.assertEqual(len(tuple(limit)), 8)

    def test_every_kind_of_file_gives_what_its_arrays_give(self):
        arrays = np.load(FLOWS / "flow.npz")
        parts = {name: arrays[name] for name in ("r", "diffusivity", "velocity")}
        want = PELE.rho(stabmap.System(**parts, dx=1), dt=0.3, state=[0, 1, 2])
        each = [PELE.rho(stabmap.System(**{name: part[k] for name, part in parts.items()}, dx=1), dt=0.3)
                for k in range(3)]
        assert_allclose(want, each, 1e-9)
        for path in FLOWS.iterdir():
            flow = stabmap.System.load(path, dx=1)
            assert_allclose(PELE.rho(flow, dt=0.3, state=[0, 1, 2]), want, 1e-12)
            self.assertEqual((flow.names, list(flow.labels["T"])), (("a", "b"), [300, 900, 1500]))

    def test_a_range_of_velocities_replaces_those_of_the_file(self):
        flow = stabmap.System.load(FLOWS / "flow.npz", dx=1, velocity=(-20, 1))
        assert_allclose(PELE.limit(flow, sweeps=2, margin=0.01).practical_dt, 1.005 / 20, 1e-3)

    def test_bad_files_name_the_array(self):
        good = dict(np.load(FLOWS / "flow.npz"))
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "bad.npz"
            for name, value in (("velocity", [1, np.nan, 1]), ("velocity", [1, 2]), ("names", ["a", "a"]),
                                ("T", [1, 2]), ("diffusivity", np.ones((3, 4)))):
                np.savez(path, **good | {name: value})
                self.assertRaisesRegex(ValueError, f"bad.npz:{name}", stabmap.System.load, path, dx=1)
            np.savez(path, J=good["r"])
            self.assertRaisesRegex(ValueError, "bad.npz.*'r'", stabmap.System.load, path, dx=1)

    def test_the_absence_of_cantera_gets_one_line(self):
        script = "import runpy, sys; sys.modules['cantera'] = None; runpy.run_module('stabmap.flame', {}, '__main__')"
        result = subprocess.run([sys.executable, "-c", script, "h2o2.yaml", "--fuel", "H2", "-o", "a.npz"],
                                capture_output=True, text=True)
        self.assertEqual((result.returncode, result.stderr.count("\n")), (2, 1), result.stderr)
        self.assertIn("needs Cantera", result.stderr)
