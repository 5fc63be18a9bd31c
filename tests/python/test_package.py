"""The installed Python package, against the reference tables and the manual. tests/python/run installs it."""
import copy
import csv
import doctest
import multiprocessing
import pickle
import subprocess
import sys
import threading
import time
import unittest
from pathlib import Path

import numpy as np
import stabmap
from numpy.testing import assert_allclose, assert_array_equal

ROOT = Path(__file__).resolve().parents[2]
LU = stabmap.Scheme("misdcq", nodes="radau3", qdelta="lu")
CLASSICAL = stabmap.Scheme("classical")


def classical_rho(d, r):
    return abs((d + r - 2 * d * r) / (2 * (d - 1) * (r - 1)))


def many_rho(scheme):
    return scheme.rho(d=-np.arange(5000.0), r=-1).sum()


class Arrays(unittest.TestCase):
    def test_rates_broadcast_with_any_strides_and_types(self):
        d = np.linspace(-30, -1, 120).reshape(4, 5, 6)
        packed = np.zeros(6, "i1,f8")
        packed["f1"] = -np.arange(6)
        for r in (-2, np.arange(-6, 0), np.float32([-0.5] * 6), (d * 1j)[::-1, :, ::-1], np.asfortranarray(d),
                  d.astype(">f8"), packed["f1"], np.complex64(-1 + 2j), [[-1]] * 5, (d + 2j).real):
            assert_allclose(CLASSICAL.rho(d=d, r=r), classical_rho(d, np.asarray(r, complex)), 1e-12)
        assert_allclose(CLASSICAL.rho(d=-1, r=-3, dt=[0.5, 2]), [classical_rho(-0.5, -1.5), classical_rho(-2, -6)])
        self.assertIsInstance(CLASSICAL.rho(d=-1, r=-3), float)
        self.assertEqual(CLASSICAL.rho(d=np.empty((0, 3)), r=1).shape, (0, 3))
        self.assertEqual(CLASSICAL.rho(d=1, r=0), np.inf)

    def test_reference_rows(self):
        with open(ROOT / "tests" / "data" / "complex.csv") as file:
            rows = [row for row in csv.DictReader(line for line in file if line[0] != "#")]
        self.assertGreater(len(rows), 50)
        for row in rows:
            choices = {key: row[key] or None for key in ("start", "qdelta_d", "qdelta_r", "qdelta_a", "end", "guess")}
            rates = {name: complex(float(row[name]), float(row[name + "_im"])) for name in "adr"}
            scheme = stabmap.Scheme(row["sweep"], row["nodes"], **choices)
            assert_allclose(scheme.rho(**rates, dt=float(row["dt"])), float(row["rho"]), 1e-7, 1e-9)
            assert_allclose(scheme.amplification(**rates, dt=float(row["dt"]), sweeps=4), float(row["amplification_4"]),
                            1e-6, 1e-9)

    def test_observation_agrees(self):
        d, r = np.meshgrid(np.linspace(-20.1, 20.1, 40), np.linspace(-20.2, 20.2, 41) + 1j)
        seen, rho = LU.observe(d=d, r=r), LU.rho(d=d, r=r)
        assert_array_equal(seen.verdict, np.where(rho < 1, stabmap.Verdict.CONVERGES, stabmap.Verdict.DIVERGES))
        self.assertEqual(LU.observe(d=-1e4, r=-1e4).verdict, stabmap.Verdict.CONVERGES)
        self.assertEqual(LU.observe(d=-1e4, r=-1e4, max_sweeps=9)[::2], (stabmap.Verdict.UNDECIDED, 9))

    def test_other_quantities(self):
        assert_allclose(CLASSICAL.amplification(d=-1, r=0), 1 / 3)
        assert_allclose(CLASSICAL.amplification(d=-1, r=-3, sweeps=1), 1 / 2)  # z = -1, and 4 y = z + 3
        assert_allclose(CLASSICAL.contraction(d=-1, r=-3, sweeps=3), classical_rho(-1, -3) ** 3)
        self.assertLess(abs(LU.rho(d=-1e12, r=0) - 6.229e-7), LU.rho_error(d=-1e12, r=0))
        self.assertLess(LU.rho_error(d=-3, r=-1), 1e-10)


class Schemes(unittest.TestCase):
    def test_own_nodes_and_matrices(self):
        nodes = [(4 - 6 ** 0.5) / 10, (4 + 6 ** 0.5) / 10, 1]
        for matrix in LU.T_d, np.asfortranarray(LU.T_d), np.pad(LU.T_d, (1, 0)):
            assert_allclose(stabmap.Scheme("misdcq", nodes, T=matrix).rho(d=-9, r=-2), LU.rho(d=-9, r=-2), 1e-12)
        mixed = stabmap.Scheme("misdcq", "radau3", qdelta="lu", T_r=[1, 2, 3])
        assert_array_equal([mixed.T_d, mixed.T_r], [LU.T_d, np.diag([1, 2, 3])])
        for twin in copy.deepcopy(mixed), pickle.loads(pickle.dumps(mixed)):
            self.assertEqual(twin.rho(d=-9, r=-2), mixed.rho(d=-9, r=-2))

    def test_largest_step(self):
        constant = stabmap.Scheme("constant")
        for r in (-5, 2.5), [-5, 2.5], np.array([[-5, 7], [0, 2.5]]):
            assert_allclose(constant.max_dt(d=(-1600, 0), r=r), 0.934862, 1e-5)
        assert_allclose(stabmap.Scheme("constant", guess="previous").max_dt(d=-400, r=15, sweeps=2), 0.088172, 1e-5)
        self.assertEqual(constant.max_dt(d=(-10, 0), r=(-5, 0)), np.inf)
        with self.assertWarnsRegex(RuntimeWarning, "margin"):
            CLASSICAL.max_dt(d=0, r=0, a=(0, 1j), sweeps=2)

    def test_design(self):
        found = stabmap.design(nodes="radau3", d=(-1e4, 0), r=(-10, 0), sweeps=5)
        grid = {"d": -np.geomspace(1e-2, 1e4, 200)[:, None], "r": np.linspace(-10, 0, 100)}
        self.assertLess(found.worst_contraction, 0.0431)
        assert_allclose(found.contraction(**grid, sweeps=5).max(), found.worst_contraction, 0.02)
        assert_allclose(found.rho(**grid).max(), found.worst_rho, 0.02)
        with self.assertRaises(stabmap.NoDesignError):
            stabmap.design("radau2", d=(-100, 0), r=(0, 8), sweeps=2)

    def test_a_named_design_is_the_one_that_its_figures_describe(self):
        found = stabmap.design("radau3", d=(-1e9, -1e7), r=0, sweeps=3, diagonal=True)
        flex = stabmap.Scheme("misdcq", "radau3", qdelta="min-sr-flex")
        for scheme in found, pickle.loads(pickle.dumps(found)), flex:
            assert_allclose(scheme.contraction(d=-1e7, r=0, sweeps=3), found.worst_contraction, 1e-3)

    def test_doubts_are_warnings(self):
        with self.assertWarnsRegex(RuntimeWarning, "rounding"):
            step = stabmap.Scheme("misdcq", "gauss1", qdelta="lu").max_dt(d=-1600, r=0, sweeps=2)
        self.assertEqual(step, np.inf)
        with self.assertWarnsRegex(RuntimeWarning, "could not confirm"):
            CLASSICAL.max_dt(d=-1, r=-1, target_rho=1 - 1e-11, a=1e-14j)

    def test_the_step_and_the_margin_reach_the_library(self):
        found = stabmap.design("radau1", d=-50, r=(-9, 0), dt=0.1)
        assert_allclose(found.rho(d=-5, r=np.linspace(-0.9, 0, 999)).max(), found.worst_rho, 1e-3)
        assert_allclose(CLASSICAL.max_dt(d=0, r=0, a=-1, sweeps=1, margin=0.5), 2.5)

    def test_bad_input(self):
        for words, attempt in [
            ("unknown scheme", lambda: stabmap.Scheme("radau")),
            ("did you mean", lambda: stabmap.Scheme("misdcq", "radau3", qdelta="lv")),
            ("lower triangular", lambda: stabmap.Scheme("misdcq", "radau3", T_d=LU.T_d.T)),
            ("square", lambda: stabmap.Scheme("misdcq", "radau3", T_d=np.ones((3, 2)))),
            ("out of place", lambda: stabmap.Scheme("misdc", [1, 0.5])),
            ("a rate is nan", lambda: LU.rho(d=[-1, np.nan], r=0)),
            ("dt is 0", lambda: LU.rho(d=-1, r=0, dt=0)),
            ("complex", lambda: LU.rho(d=-1, r=0, dt=1j)),
            ("other than numbers", lambda: LU.rho(d="1", r=0)),
            ("both d and r", lambda: LU.rho(d=1, r=None)),
            ("other than numbers", lambda: LU.rho(d=np.ma.masked_equal([1, 2], 2), r=0)),
            ("broadcast", lambda: LU.rho(d=[1, 2], r=[1, 2, 3])),
            ("whole number", lambda: LU.amplification(d=-1, r=0, sweeps=2 ** 32 + 1)),
            ("whole number", lambda: LU.amplification(d=-1, r=0, sweeps=-1)),
            ("lower end first", lambda: LU.max_dt(d=(0, -1), r=0)),
            ("two ends", lambda: LU.max_dt(d=(-2, -1, 0), r=0)),
            ("at least one", lambda: LU.max_dt(d=[], r=0)),
            ("flat array", lambda: LU.max_dt(d=np.ones((2, 3)), r=0)),
            ("goes with sweeps", lambda: LU.max_dt(d=-1, r=0, margin=0.1)),
        ]:
            self.assertRaisesRegex(ValueError, words, attempt)


class Company(unittest.TestCase):
    def test_other_threads_run_during_a_call(self):
        """The results are written in order, so a thread that runs meanwhile can see them half done."""
        points = stabmap._rates.Points(d=-np.arange(2e6), r=-1)
        results, half_done = np.zeros(points.shape), False
        worker = threading.Thread(target=stabmap._library.call,
                                  args=("system_evaluate", LU._scheme, None, 0, 0, *points.arguments, results.ctypes))
        worker.start()
        while worker.is_alive():
            half_done |= results[0] != 0 and results[-1] == 0
            time.sleep(0.001)
        self.assertTrue(half_done)

    def test_a_forked_worker_does_not_hang(self):
        here = many_rho(LU)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            self.assertEqual(pool.apply_async(many_rho, [LU]).get(60), here)

    def in_a_new_process(self, program):
        return subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=120).stdout

    def test_a_fork_after_another_library_used_openmp_does_not_hang(self):
        self.assertEqual(self.in_a_new_process("""
import ctypes, os, signal, numpy, stabmap
ctypes.CDLL("libgomp.so.1").GOMP_parallel(ctypes.CDLL(None).getpid, None, 2, 0)
if os.fork() == 0:
    signal.alarm(30)
    print(stabmap.Scheme("classical").rho(d=-numpy.arange(1000.0), r=0).size, flush=True)
    os._exit(0)
os.wait()"""), "1000\n")

    def test_ctrl_c_stops_a_call_that_would_take_hours(self):
        self.assertEqual(self.in_a_new_process("""
import signal, threading, time, numpy, stabmap
signal.signal(signal.SIGINT, signal.default_int_handler)
def interrupt():  # once the work has begun, and on this thread, which does not wake the main one
    while threading.active_count() < 3:
        time.sleep(0.01)
    time.sleep(0.5)
    signal.raise_signal(signal.SIGINT)
many = -numpy.geomspace(1, 1e6, 3000)
scheme = stabmap.Scheme("misdcq", "radau12")
for attempt in (lambda: scheme.max_dt(d=many, r=many + 1j), lambda: stabmap.design("radau12", d=many, r=many),
                lambda: scheme.observe(d=many[:, None], r=many)):
    while threading.active_count() > 1:
        time.sleep(0.01)
    threading.Thread(target=interrupt).start()
    try:
        attempt()
    except KeyboardInterrupt:
        print("stopped")"""), "stopped\n" * 3)

    def test_scripts_for_earlier_releases(self):
        for kept in ROOT / "tests" / "data" / "version-1.1", ROOT / "tests" / "data" / "version-1.2":
            self.assertEqual(self.in_a_new_process((kept / "script.py").read_text()), (kept / "script.txt").read_text())

    def test_the_manual(self):
        text = (ROOT / "docs" / "python.md").read_text(encoding="utf-8").replace("```", "\n")
        text = text.replace('"regions/', f'"{ROOT}/regions/')
        results = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0))
        self.assertEqual((results.failed, results.attempted > 10), (0, True))
