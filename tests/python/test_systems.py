"""Systems, grids, Runge-Kutta methods and plots, from the installed Python package."""
import json
import pickle
import subprocess
import sys
import unittest
from pathlib import Path

import matplotlib.figure
import numpy as np
import stabmap
from numpy.testing import assert_allclose

ROOT = Path(__file__).resolve().parents[2]
CLASSICAL = stabmap.Scheme("classical")
JACOBIANS, NU = (np.load(ROOT / "regions" / f"h2-{name}.npy") for name in ("jacobians", "diffusivities"))
FLAME = stabmap.System(r=JACOBIANS, diffusivity=NU, dx=34e-6, velocity=2)
UPWIND = 100 * (np.eye(60, k=-1) - np.eye(60))


def rows(name):
    for row in json.loads((ROOT / "tests" / "data" / name).read_text()):
        yield row, {part: np.array(row[part]) + 1j * np.array(row[part + "_im"]) if part + "_im" in row else row[part]
                    for part in "adr" if part in row}


class Systems(unittest.TestCase):
    def test_reference_rows(self):
        compared = 0
        for row, parts in rows("systems.json"):
            choices = {key: row.get(key) or None
                       for key in ("start", "qdelta_d", "qdelta_r", "qdelta_a", "end", "guess")}
            scheme, system = stabmap.Scheme(row["sweep"], row["nodes"], **choices), stabmap.System(**parts)
            assert_allclose(scheme.rho(system, dt=row["dt"]), row["rho"], 1e-6, 1e-8)
            assert_allclose(scheme.amplification(system, dt=row["dt"], sweeps=4), row["amplification_4"], 1e-6)
            compared += 1
        self.assertEqual(compared, 45)

    def test_the_flame(self):
        scheme = stabmap.Scheme("pelelmex")
        limit = scheme.limit(pickle.loads(pickle.dumps(FLAME)), sweeps=2, margin=0.01)
        assert_allclose(limit.dt, 17.4046e-6, 1e-5)
        self.assertEqual((limit.state, limit.dx, limit.d, limit.transient_limited), (6, 34e-6, None, False))
        alone = stabmap.System(r=JACOBIANS[6], diffusivity=NU[6], dx=34e-6, velocity=2)
        assert_allclose(scheme.max_dt(alone, sweeps=2, margin=0.01), limit.dt, 1e-4)
        by_state = scheme.amplification(FLAME, dt=2e-5, sweeps=2, state=np.arange(12))
        assert_allclose(by_state.max(), scheme.amplification(FLAME, dt=2e-5, sweeps=2), 1e-6)

    def test_both_paths_agree_over_steps(self):
        system, steps = stabmap.System(d=[[-30, 9], [0, -2]], r=[[-1, 0], [40, -70]], a=90j), np.geomspace(0.01, 30, 9)
        rho, seen = CLASSICAL.rho(system, dt=steps), CLASSICAL.observe(system, dt=steps)
        self.assertEqual(list(seen.verdict), list(rho > 1))
        self.assertEqual(set(seen.verdict), {0, 1})

    def test_eigenvalues_mislead_and_say_so(self):
        with self.assertWarnsRegex(RuntimeWarning, r"far from normal.*System\(a=") as caught:
            paired = CLASSICAL.max_dt(a=UPWIND, d=0, r=0, sweeps=1)
        self.assertEqual(caught.filename, __file__)
        system = stabmap.System(a=UPWIND)
        limit = CLASSICAL.limit(system, sweeps=1)
        self.assertEqual((limit.transient_limited, limit.dt < 0.6 * paired), (True, True))
        assert_allclose(CLASSICAL.transient_growth(system, dt=limit.dt, sweeps=1), 100, 1e-3)
        assert_allclose(CLASSICAL.exact_amplification(system, dt=0.01), np.exp(-1))

    def test_a_range_beside_a_matrix(self):
        assert_allclose(CLASSICAL.max_dt(stabmap.System(d=np.diag([-3.0, -1]), r=(-1, 0), a=-20), sweeps=2),
                        CLASSICAL.max_dt(d=np.array([-3, -1]), r=(-1, 0), a=-20, sweeps=2), 1e-5)

    def test_design(self):
        system = stabmap.System(d=[[-300, 90], [0, -2]], r=[[-1, 0], [40, -70]])
        found = stabmap.design("radau2", system, dt=0.5)
        assert_allclose(found.rho(system, dt=0.5), found.worst_rho, 1e-6)
        self.assertLess(found.worst_rho, stabmap.Scheme("misdcq", "radau2", qdelta="lu").rho(system, dt=0.5))

    def test_bad_input(self):
        for given, words in (({"r": np.ones((2, 3))}, r"\(2, 3\)"), ({"r": np.eye(2), "d": np.eye(3)}, "3 x 3"),
                             ({"r": [[np.nan]]}, "finite"), ({"dx": 1, "d": -1}, "grid"), ({"velocity": 1}, "dx"),
                             ({"dx": 0}, "dx"), ({"dx": 1, "diffusivity": -1}, "negative"),
                             ({"dx": 1, "diffusivity": [1, 2, 3], "r": np.eye(2)}, "diffusivit"),
                             ({"dx": 1, "advection": "sideways"}, "sideways")):
            with self.subTest(given), self.assertRaisesRegex(ValueError, words):
                stabmap.System(**given)
        for attempt in (lambda: CLASSICAL.rho(FLAME, d=-1), lambda: CLASSICAL.rho(FLAME, state=12),
                        lambda: CLASSICAL.rho(stabmap.System(r=(-1, 0))), lambda: CLASSICAL.rho(d=0, r=0, state=0)):
            self.assertRaises(ValueError, attempt)
        for attempt in (lambda: CLASSICAL.rho(d=-1), lambda: CLASSICAL.rho(-1, r=1),
                        lambda: CLASSICAL.rho(FLAME, dy=1)):
            self.assertRaises(TypeError, attempt)


class Rivals(unittest.TestCase):
    def test_reference_rows(self):
        for row, parts in rows("rivals.json"):
            assert_allclose(stabmap.Scheme(row["scheme"]).amplification(stabmap.System(**parts), dt=row["dt"]),
                            row["amplification"], 1e-8)

    def test_own_tables(self):
        heun = stabmap.Scheme.from_tables([[0, 0], [1, 0]], [0.5, 0.5], np.asfortranarray([[0, 0], [0.5, 0.5]]),
                                          [0.5, 0.5])
        heun = pickle.loads(pickle.dumps(heun))
        self.assertEqual((heun.order, heun.iterates, CLASSICAL.iterates), (2, False, True))
        assert_allclose(heun.amplification(d=-3, r=-5), 0.6)
        assert_allclose(heun.max_dt(d=0, r=0, a=-4), 0.5, 1e-5)
        self.assertRaisesRegex(ValueError, "does not iterate", heun.rho, d=0, r=0)
        self.assertRaisesRegex(ValueError, "does not iterate", heun.max_dt, d=0, r=0, target_rho=0.5)
        self.assertRaisesRegex(ValueError, "shapes", stabmap.Scheme.from_tables, [[0]], [1], [[1]])
        self.assertRaisesRegex(ValueError, "diagonal", stabmap.Scheme.from_tables, [[0, 1], [1, 0]], [0.5, 0.5])
        self.assertWarnsRegex(RuntimeWarning, "inconsistent", stabmap.Scheme.from_tables, [[0]], [0.9])


class Plots(unittest.TestCase):
    def setUp(self):
        self.ax = matplotlib.figure.Figure().subplots()

    def test_a_field_lies_the_right_way_up(self):
        self.assertIs(CLASSICAL.plot(d=(-40, 0), r=(-2, 6), show="rho", grid=4, ax=self.ax), self.ax)
        image, = self.ax.images
        self.assertEqual((list(image.get_extent()), image.origin), ([-40, 0, -2, 6], "lower"))
        assert_allclose(image.get_array()[0], CLASSICAL.rho(d=[-35, -25, -15, -5], r=-1))

    def test_the_outline_is_where_the_value_is_1(self):
        strang = stabmap.Scheme("strang")
        for scheme, value in (CLASSICAL, CLASSICAL.rho), (strang, strang.amplification):
            scheme.plot(d=(-9, -1), r=(0.01, 0.9), ax=self.ax)
            d, r = self.ax.lines[-1].get_xydata().T
            assert_allclose(value(d=d, r=r), 1, 1e-3)

    def test_bad_input(self):
        for given in {"show": "all"}, {"d": (1, -1)}, {"r": 3, "d": 1}, {"r": (1, 2, 3)}, {"grid": 1}, {"rr": 1}:
            self.assertRaises(ValueError, CLASSICAL.plot, ax=self.ax, **given)

    def test_matplotlib_is_optional(self):
        program = "import sys; sys.modules['matplotlib'] = None; import stabmap; stabmap.Scheme('classical').plot()"
        self.assertIn("needs Matplotlib",
                      subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stderr)
