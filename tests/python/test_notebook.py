"""Factors, a scheme's own data, boundaries, plots and checks: against formulas, and against the command."""
import csv
import inspect
import json
import math
import pickle
import subprocess
import sys
import tempfile
import unittest
import warnings
from pathlib import Path

import matplotlib.figure
import matplotlib.image
import numpy as np
import stabmap
from numpy.testing import assert_allclose

ROOT = Path(__file__).resolve().parents[2]
FLAME = ROOT / "regions" / "h2-flame.npz"
LOBATTO, RK4, PELE = (stabmap.Scheme(name) for name in ("lobatto3", "rk4", "pelelmex"))
LU = stabmap.Scheme("misdcq", nodes="radau3", qdelta="lu")
LOPSIDED = np.array([[-1, 4096], [-0.001, -3]])  # which the library balances
PLANE = {"a": (-6, 2), "a_im": (-4, 4), "d": 0, "r": 0}


def command(arguments, status=0):
    result = subprocess.run([ROOT / "build" / "stabmap", *arguments.split(), "--json"], capture_output=True, text=True)
    assert result.returncode == status, result.stderr
    return json.loads(result.stdout)[0] if status == 0 else result.stderr


def rk4(z):
    return sum(z ** k / math.factorial(k) for k in range(5))


class Case(unittest.TestCase):
    def assert_holds(self, found, wanted, skipped=()):
        """Each key of the command's JSON is an attribute, with the same value."""
        for key in wanted.keys() - set(skipped):
            got, want = getattr(found, key), wanted[key]
            if isinstance(want, dict) and key != "labels":
                self.assert_holds(got, want, skipped)
            elif want is None:
                self.assertIn(got, (None, math.inf), key)
            elif key in ("labels", "variables") or isinstance(want, (str, bool)):
                self.assertEqual(got, want, key)
            else:
                assert_allclose(got, want, 1e-9, 1e-13, err_msg=key)


class Factors(unittest.TestCase):
    def test_scalars(self):
        z = np.linspace(-3, 3, 700) * (0.3 + 1j)
        assert_allclose(RK4.factor(a=z, d=-1, r=0.5j, dt=0.5), rk4((z - 1 + 0.5j) / 2), 1e-12)
        assert_allclose(LOBATTO.factor(a=1j, d=-2, r=0), (1 + (1j - 2) / 2 + (1j - 2) ** 2 / 12)
                        / (1 - (1j - 2) / 2 + (1j - 2) ** 2 / 12), 1e-12)
        self.assertTrue(np.isnan(LOBATTO.factor(d=2, r=0, sweeps=1)))

    def test_sweeps_broadcast(self):
        d = np.array([[-1], [-10]])
        for method in LOBATTO.factor, LOBATTO.amplification:
            want = np.hstack([method(a=1j, d=d, r=0, sweeps=k) for k in (1, 2, 4, None)])
            assert_allclose(method(a=1j, d=d, r=0, sweeps=[1, 2, "order", "limit"]), want, 0)
            assert_allclose(method(a=1j, d=d, r=0, sweeps=np.array([2, 1])), want[:, [1, 0]], 0)
        assert_allclose(LOBATTO.max_dt(a=-1, d=0, r=0, sweeps=[1, "order"]), [4, 2.81079], 1e-5)
        for sweeps in "all", [1, -2], 1.5, np.array([1, -1]):
            self.assertRaisesRegex(ValueError, "sweeps is", LOBATTO.factor, d=0, r=0, sweeps=sweeps)

    def test_a_step_of_a_system_is_in_the_users_variables(self):
        step = RK4.factor(stabmap.System(r=LOPSIDED), d=-1, dt=[0.1, 0.2])
        z = 0.2 * (LOPSIDED - np.eye(2))
        assert_allclose(step[1], sum(np.linalg.matrix_power(z, k) / math.factorial(k) for k in range(5)), 1e-12)

    def test_the_matrices_have_the_radii_that_the_other_methods_give(self):
        flame = stabmap.System.load(FLAME, dx=34e-6)
        for system, where, n in [(None, {"d": -3, "r": -1 + 2j}, 1),
                                 (flame, {"state": 11, "wavenumber": 1, "dt": 4e-6}, 11)]:
            step, G = PELE.factor(system, sweeps=2, **where), PELE.sweep_matrix(system, **where)
            self.assertEqual((step.shape, G.shape), ((2 * n, 2 * n),) * 2)
            assert_allclose(abs(np.linalg.eigvals(step)).max(), PELE.amplification(system, sweeps=2, **where), 1e-8)
            assert_allclose(abs(np.linalg.eigvals(G)).max(), PELE.rho(system, **where), 1e-8)
        self.assertRaisesRegex(ValueError, "worst over the states", PELE.factor, flame, wavenumber=1)

    def test_G_is_the_textbook_matrix(self):
        one, T, Q = np.eye(6), np.kron(LU.T_r, LOPSIDED), np.kron(LU.Q, LOPSIDED)
        assert_allclose(LU.G(stabmap.System(r=LOPSIDED)), np.linalg.solve(one - T, Q - T), 1e-9, 1e-12)


class Data(Case):
    def test_nodes_and_matrices(self):
        assert_allclose([LOBATTO.nodes, LOBATTO.weights], [[0, 0.5, 1], [1 / 6, 2 / 3, 1 / 6]])
        assert_allclose(24 * LOBATTO.Q, [[0, 0, 0], [5, 8, -1], [4, 16, 4]], 0, 1e-14)
        assert_allclose([LOBATTO.T_d, LOBATTO.T_a], [[[0.5, 0], [0.5, 0.5]], [[0, 0], [0.5, 0]]])
        radau = stabmap.Scheme("misdcq", nodes="radau2", qdelta="lu")
        assert_allclose(radau.nodes, [1 / 3, 1])
        assert_allclose([12 * radau.Q, 60 * radau.T_r], [[[5, -1], [9, 3]], [[25, 0], [45, 24]]], 1e-14)
        assert_allclose(stabmap.Scheme("misdcq", nodes="gauss2").weights, [0.5, 0.5])
        self.assertRaisesRegex(ValueError, "no nodes", lambda: RK4.nodes)

    def test_tables_make_the_same_step(self):
        tables, where = LU.tables(sweeps=4), {"a": 1j, "d": -7, "r": -2 + 1j}
        for scheme in stabmap.Scheme.from_tables(*tables), stabmap.Scheme.from_tables(**tables):
            assert_allclose(scheme.factor(**where), LU.factor(sweeps=4, **where), 1e-12)
        assert_allclose(RK4.tables().b_a, [1 / 6, 1 / 3, 1 / 3, 1 / 6])

    def test_describe(self):
        self.assert_holds(LOBATTO.describe(sweeps=4), command("describe lobatto3"))
        self.assert_holds(LOBATTO.describe("limit"), command("describe lobatto3 --sweeps limit"))
        self.assert_holds(RK4.describe(margin=1e-3), command("describe rk4 --margin 1e-3"))

    def test_a_limit_holds_the_commands_json(self):
        flame, of_files = stabmap.System.load(FLAME, dx=34e-6), ("read", "line", "label")
        limit = PELE.limit(flame, sweeps="order", margin=0.01, state=12)
        wanted = command(f"max-dt pelelmex --sweeps 2 --margin 0.01 --dx 34e-6 --flow {FLAME} --state 12")
        self.assert_holds(limit, wanted, of_files)
        self.assertEqual(PELE.max_dt(flame, sweeps=2, margin=0.01, state=12), limit.dt)
        self.assertRegex(str(pickle.loads(pickle.dumps(limit))),
                         r"^pelelmex, sweeps 2.*\n  largest dt: .*e-06, at state 12 \(.*T = 1.*\n  practical limit")
        for rates, asked in ({"d": (-9, 0), "r": -1}, "--d -9:0 --r -1"), ({"d": -3, "r": 1}, "--d -3 --r 1"):
            self.assert_holds(LOBATTO.limit(**rates), command("max-dt lobatto3 " + asked), of_files)
        self.assertRaisesRegex(ValueError, "from 0 to 23", PELE.limit, flame, sweeps=2, state=24)
        self.assertRaisesRegex(ValueError, "system", PELE.max_dt, d=0, r=0, state=0)

    def test_a_printed_limit_still_holds(self):
        self.assertIn("largest dt: 0.728713,", str(stabmap.Scheme("classical").limit(d=-3, r=1)))  # 0.7287136
        self.assertEqual(str(LOBATTO), "lobatto3 (method I, 3 Lobatto nodes): order 4 at the fixed point, on the nodes "
                                       "0, 0.5, 1")

    def test_every_public_name_has_a_docstring(self):
        for name in stabmap.__all__:
            thing = getattr(stabmap, name)
            members = [member for key, member in vars(thing).items() if not key.startswith("_")
                       and (callable(member) or isinstance(member, (property, staticmethod)))]
            for one in thing, *members:
                self.assertTrue(inspect.getdoc(one), (name, one))


class Windows(Case):
    def test_a_boundary_is_the_commands(self):
        with tempfile.TemporaryDirectory() as folder:
            command(f"map lobatto3 --sweeps 4 --a -6:2 --a-im -4:4 --d 0 --r 0 --grid 2 --boundary {folder}/b.csv")
            rows = list(csv.DictReader(Path(folder, "b.csv").read_text().splitlines()))
        assert_allclose(np.vstack(LOBATTO.boundary(sweeps=4, **PLANE)),
                        [[float(row["a"]), float(row["a_im"])] for row in rows], 1e-7, 1e-9)

    def test_any_level_of_any_quantity(self):
        curve, *_ = RK4.boundary(show="error", level=1e-3, transpose=True, **PLANE)
        z = curve[:, 1] + 1j * curve[:, 0]
        assert_allclose(abs(rk4(z) - np.exp(z)), 1e-3, 1e-6)
        grid, linear = stabmap.System(r=-5, diffusivity=1, dx=1), stabmap.Scheme("linear")
        dx, dt = np.vstack(linear.boundary(grid, dt=(0.005, 0.2), dx=(0.01, 0.2), x_scale="log", level=0.5)).T
        assert_allclose(linear.rho(grid, dx=dx, dt=dt), 0.5, 1e-6)
        self.assertEqual(LOBATTO.boundary(d=(-2, -1), r=(-2, -1)), [])

    def test_check(self):
        keys = "scheme problem formulas sweeps x y a a_im d d_im dt r r_im dx state wavenumber worst".split()
        self.assert_holds(LOBATTO.check(grid=(40, 30), max_sweeps=30),
                          command("check lobatto3 --grid 40x30 --max-sweeps 30"), keys)
        self.assert_holds(LOBATTO.check(sweeps=3, grid=16, **PLANE),
                          command("check lobatto3 --sweeps 3 --grid 16 --a -6:2 --a-im -4:4 --d 0 --r 0"), keys)
        grid = stabmap.System(r=-2, velocity=1, dx=1)
        self.assertEqual(PELE.check(grid, sweeps=2, dt=(0.1, 2), dx=(1, 2), grid=4).agree, 16)

    def test_bad_input_has_the_commands_message(self):
        for ask, asked in [(lambda: LOBATTO.boundary(d=(-1, 1), x_scale="log"), "map lobatto3 --d -1:1 --x-scale log"),
                           (lambda: PELE.boundary(sweeps=2, show="error"), "map pelelmex --sweeps 2 --show error"),
                           (lambda: RK4.boundary(show="rho"), "map rk4 --show rho"),
                           (lambda: PELE.tables(2), "describe pelelmex -o no.ini"),
                           (lambda: LU.plot(show="coefficients"),
                            "map misdcq --nodes radau3 --qdelta lu --show coefficients")]:
            with self.assertRaises(ValueError) as caught:
                ask()
            self.assertIn(str(caught.exception)[-50:], command(asked, status=2))


class Plots(unittest.TestCase):
    def setUp(self):
        self.ax = matplotlib.figure.Figure().subplots()

    def test_a_boundary_alone(self):
        LOBATTO.plot(sweeps=4, show="boundary", color="k", label="K = 4", ls="--", ax=self.ax, **PLANE)
        line, = self.ax.lines
        self.assertEqual((line.get_color(), line.get_label(), line.get_linestyle()), ("k", "K = 4", "--"))
        self.assertEqual((len(self.ax.images), len(self.ax.collections), self.ax.get_aspect()), (0, 0, 1))
        self.assertEqual(self.ax.get_ylabel(), "advection rate Im $a$")

    def test_one_range_gives_a_curve(self):
        LU.plot(d=(-1e4, -0.01), r=-1, x_scale="log", grid=6, ax=self.ax)
        d, rho = self.ax.lines[0].get_data()
        assert_allclose([d, rho], [-np.logspace(4, -2, 7), LU.rho(d=d, r=-1)])
        places = self.ax.transData.transform(self.ax.lines[0].get_xydata())[:, 0]
        assert_allclose(np.diff(places), np.diff(places)[0])

    def test_every_show_on_log_axes(self):
        for show in ("rho compare verdict rate sweeps sweeps-per-digit coefficients amplification error phase-error "
                     "order-star region").split():
            with self.subTest(show), warnings.catch_warnings():
                warnings.simplefilter("error")
                ax = matplotlib.figure.Figure().subplots()
                LOBATTO.plot(d=(-100, -0.1), dt=(0.1, 10), r=1j, x_scale="log", y_scale="log", show=show, grid=3, ax=ax)
                with tempfile.TemporaryFile() as file:
                    ax.figure.savefig(file)
                if show == "amplification":
                    assert_allclose(ax.collections[0].get_array().flat[1], LOBATTO.amplification(
                        d=-10 ** 0.5, r=1j, dt=10 ** (-2 / 3)))
                self.assertTrue(ax.collections)

    def test_the_example(self):
        with tempfile.TemporaryDirectory() as folder:
            subprocess.check_call([sys.executable, ROOT / "examples" / "three_panels.py", FLAME, f"{folder}/a.png"])
            pixels = matplotlib.image.imread(f"{folder}/a.png")
        for panel in np.array_split(pixels, 3, axis=1):  # each has a blue line and an orange one
            red, blue = panel[..., 0], panel[..., 2]
            self.assertTrue((blue - red > 0.5).sum() > 300 and (red - blue > 0.8).sum() > 300)
