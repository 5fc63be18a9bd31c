"""The search for the largest step of a system: known limits, disguises, and what it says where it finds none."""
import math
import os
import pty
import random
import re
import subprocess

from support import DATA, ROOT, SANITIZED, STABMAP, Case

STEPS = DATA / "steps"


def beside(matrix, rate, count):
    """With `count` more variables, which only decay at that rate."""
    n = len(matrix)
    return [row + [0.0] * count for row in matrix] + [[rate * (j == i) for j in range(n + count)]
                                                      for i in range(n, n + count)]


def copies(matrix, count):
    n = len(matrix)
    return [[matrix[i % n][j % n] * (i // n == j // n) for j in range(n * count)] for i in range(n * count)]


# The limits are from brute force in NumPy. The first is at a cusp, where two exact eigenvalues meet.
NARROW_WINDOWS = (
    ("linear --sweeps 1", [[8.7, 6.7], [-9.7, -6.7]], [0.037, 0.22], 8.8052e-5),
    ("strang --margin 0.01", beside([[4.8, 4.1], [-5.8, -4.1]], 0.0, 1), [0.59, 1.2, 0.0], 0.50368),
    ("strang --margin 0.01", [[1.0, 0.67], [-2.0, -0.67]], [0.39, 0.2], 3.2103),
    ("pelelmex --sweeps 1 --margin 0.001", [[7.45, 8.41], [-8.45, -8.41]], [1.66, 0.33], 0.48800),
    ("constant --guess previous --sweeps 2 --margin 0.01", [[-4.0, -3.0], [3.0, 2.0]], [0.25, 2.5], 1.5218))


class Search(Case):
    def grid(self, reaction, diffusivities):
        return f"--dx 1 --r-matrix {self.save('r.npy', reaction)} --diffusivity {self.save('nu.npy', [diffusivities])}"

    def limit(self, options):
        got, = self.json("max-dt " + options)
        return got


class KnownLimits(Search):
    def test_narrow_windows(self):
        for options, reaction, diffusivities, want in NARROW_WINDOWS:
            got = self.limit(f"{options} {self.grid(reaction, diffusivities)}")
            self.close(got["max_dt"], want, 1e-4)
            self.assertTrue(got["confirmed"], options)

    def test_a_peak_beside_a_cusp_at_the_shortest_wave(self):
        """By dense sampling in NumPy, growth is 1.00045 at a step of 46.3, and 1.00108 at 46.6."""
        grid = self.grid([[-1.7463469563298653, 1.9630662345185337],
                          [0.2859489030462408, -0.3809090951429949]], [0.12224567641374495, 0.7759141962282056])
        got = self.limit(f"pelelmex --sweeps 2 --margin 0.001 --velocity 0.021914027078225623 {grid}")
        self.assertTrue(46.3 < got["max_dt"] < 46.6 and got["confirmed"], got["max_dt"])

    def test_a_window_that_closes_on_a_kink(self):
        """The limit and the growth are from dense sampling in NumPy."""
        reaction, nu = [[-0.33, 0.92], [0.21, -0.16]], [[0.15, 0.02], [-0.02, 0.21]]
        for more in 0, 1:
            grid = self.grid(beside(reaction, 0.0, more), beside(nu, 0.0, more))
            self.close(self.limit(f"pelelmex --sweeps 3 {grid}")["max_dt"], 9.135117, 1e-6)
            self.close(self.json(f"point pelelmex --sweeps 3 --dt 9.14 {grid}")["growth"] - 1, 3.8655e-6, 1e-4)

    def test_a_window_is_followed_until_it_closes(self):
        """Near the limit it lies between two sampled waves that show no peak. The limit is from NumPy."""
        grid = self.grid([[0.6487, 0.4863], [-1.6487, -0.4863]], [[0.4168, -0.0095], [0.0133, 0.2409]])
        self.close(self.limit(f"strang {grid}")["max_dt"], 4.16572, 1e-6)

    def test_a_slow_velocity_makes_a_very_long_wave_fail_first(self):
        """There A and D are both below 1e-4. The limit is from dense sampling in NumPy."""
        grid = self.grid([[4.74, 3.95], [-5.74, -3.95]], [[0.75, 0.09], [-0.03, 0.47]])
        got = self.limit(f"pelelmex --sweeps 1 --velocity 0.017 {grid}")
        self.close(got["max_dt"], 0.318176, 1e-5)
        self.assertTrue(got["confirmed"])

    def test_powers_that_stay_below_the_exact_growth_set_no_limit(self):
        """Two of the step's eigenvalues meet at 1.18, where the exact amplification is 1.9. The limit is that of the
        amplification, from dense sampling in NumPy."""
        grid = self.grid([[8.954, 7.046], [-9.954, -7.046]], [[0.14, -0.069], [0.015, 1.044]])
        got = self.limit(f"strang --margin 0.01 {grid}")
        self.close(got["max_dt"], 1.229534, 1e-6)
        self.assertTrue(got["confirmed"] and not got["transient_limited"])
        at = f"--dt {got['below']['dt']} --wavenumber {got['limiting_point']['wavenumber']}"
        undivided = self.json(f"point strang {at} {grid}")["transient_growth"]
        self.assertLess(got["below"]["transient_growth"], undivided / 1.1)

    def test_the_report_shows_what_fails_past_a_thin_ridge_of_transient_growth(self):
        grid = self.grid([[0.4667, 0.3746], [-1.4667, -0.3746]], [[1.2916, 0.1041], [0.0255, 0.2811]])
        report = self.run_it(f"max-dt linear --sweeps 4 --margin 0.1 {grid}").stdout
        self.assertRegex(report, r"the transient growth is 13\.\d+, where 100 is allowed\n"
                                 r".* the amplification is 1\.79\d+, where 1\.1 is allowed")

    def test_a_mode_that_rises_beneath_a_neutral_one(self):
        """A search that follows only the largest eigenvalue finds no limit for these."""
        for options, reaction, diffusivities in (
                ("strang --margin 0.001", [[2.35, 2.82], [-3.35, -2.82]], [0.15, 2.26]),
                ("constant --guess previous --sweeps 2 --margin 0.01", [[2.46, 2.8], [-3.46, -2.8]], [0.09, 0.04])):
            alone = self.limit(f"{options} {self.grid(reaction, diffusivities)}")
            hidden = self.limit(f"{options} {self.grid(beside(reaction, 0.0, 1), diffusivities + [0.0])}")
            self.assertTrue(alone["confirmed"] and hidden["confirmed"], options)
            self.close(hidden["max_dt"], alone["max_dt"], 1e-6)

    def test_copies_have_the_limit_of_one(self):
        count = 6 if SANITIZED else 40
        grid = self.grid(copies([[-2.652, -3.888], [1.791, 1.944]], count), [0.4982, 1.238] * count)
        self.close(self.limit(f"lobatto3-lu --sweeps 4 --margin 0.05 {grid}")["max_dt"], 4.85786, 1e-5)

    def test_threads_share_a_closer_look_at_a_large_system(self):
        """With 25 variables, the step's matrix has 50 rows."""
        for options, reaction, diffusivities, want in NARROW_WINDOWS[-2:]:
            grid = self.grid(beside(reaction, -1.0, 23), diffusivities + [0.0] * 23)
            one, two = (self.limit(f"{options} {grid} --threads {threads}") for threads in (1, 2))
            self.close(two["max_dt"], want, 1e-4)
            self.assertEqual(one, two)

    def stored(self, name, options):
        return self.limit(f"{options} --r-matrix {STEPS}/{name}-R.npy --d-matrix {STEPS}/{name}-D.npy")

    def test_a_small_problem_within_a_large_one(self):
        self.close(self.stored("embed", "lie --margin 0.01")["max_dt"], 0.389626, 1e-5)

    def test_transient_growth_sets_a_limit_whatever_the_units_and_the_margin(self):
        one, other = (self.stored(name, "constant --sweeps 1 --margin 0.05") for name in ("units-a", "units-b"))
        self.close(one["max_dt"], other["max_dt"], 1e-6)
        for got in one, self.stored("network", "classical --sweeps 3 --margin 0.0051"):
            self.assertTrue(got["transient_limited"] and got["confirmed"])
            self.assertTrue(got["below"]["transient_growth"] < 100 < got["above"]["transient_growth"])

    def test_cross_diffusion_with_no_diagonal(self):
        self.save("nu.npy", [[[0.0, 1.0], [-1.0, 0.0]]])
        got = self.limit("rk4 --dx 1 --diffusivity nu.npy")
        self.close(got["max_dt"], math.sqrt(8) / 4, 1e-6)
        self.assertTrue(got["confirmed"])


class NoLimit(Search):
    def test_a_stiff_variable_or_state_hides_no_slow_one(self):
        slow, stiff = [[0.01, 0.0], [0.0, -1.0]], [[-2e11, 1e11], [1e11, -2e11]]
        for reaction in [[-1e11, 0.0], [1.0, 0.01]], [stiff, slow]:
            self.close(self.limit(f"classical --r-matrix {self.save('r.npy', reaction)}")["max_dt"], 200 / 3, 1e-8)

    def test_long_waves_are_never_stiff(self):
        self.close(self.limit("constant --r 0 --dx 1e-9 --diffusivity 1e10 --velocity 1e8")["max_dt"], 1.49282e-5, 1e-5)

    def test_nor_beyond_is_said_only_where_it_is_known(self):
        for reaction, known in ([[-2.0, 1.0], [1.0, -2.0]], True), ([[-1e11, 1e-3], [1.0, 0.01]], False):
            text = self.run_it(f"max-dt classical --r-matrix {self.save('r.npy', reaction)}").stdout
            self.assertEqual(("nor beyond" in text, "none up to" in text), (known, not known))

    def test_rounding_in_a_defective_matrix_is_no_failure(self):
        self.save("r.npy", [[-1.0, 1.0], [-1.0, 1.0]])
        for got in self.json("max-dt strang lie --margin 0.01 --r-matrix r.npy"):
            self.assertTrue(got["max_dt"] is None and got["searched_to"] > 100)


class Disguises(Search):
    def worst_growth(self, options, low, high):
        """On a fixed mesh of steps and waves, which the search has no part in."""
        scan = f"map {options} --dt {low}:{high} --y-scale log --wavenumber 0:3.1416 --grid 200x24"
        self.run_it(scan + " -o step.npy")
        self.run_it(scan + " --show order-star -o ratio.npy")
        return max(map(min, self.npy("step.npy")[1], self.npy("ratio.npy")[1]))

    def test_harmless_variables_and_states_change_no_step(self):
        chance = random.Random(28)
        schemes = ["strang", "linear --sweeps 2", "constant --guess previous --sweeps 2", "lobatto3 --sweeps 3",
                   "pelelmex --sweeps 1", "classical --sweeps 2 --velocity 0.3"]
        limited, wanted = 0, 2 if SANITIZED else 12
        for trial in range(100):
            if limited == wanted:
                break
            a = chance.uniform(0.5, 3)
            b = (1 + a * a) * chance.uniform(0.5, 1.3)
            reaction, nu = [[b - 1, a * a], [-b, -a * a]], [chance.uniform(0.1, 2.5) for _ in range(2)]
            scheme, margin = schemes[trial % len(schemes)], chance.choice([1e-3, 0.01, 0.05])
            plain = self.limit(f"{scheme} --margin {margin} {self.grid(reaction, nu)}")["max_dt"]
            if plain is None:
                continue
            limited += 1
            with self.subTest(scheme=scheme, margin=margin, reaction=reaction, nu=nu):
                worst = self.worst_growth(f"{scheme} {self.grid(reaction, nu)}", plain / 16, plain)
                self.assertLessEqual(worst, 1 + margin)
                for disguise, more in ((beside(reaction, 0.0, 1), 1), (beside(reaction, -1.0, 22), 22),
                                       ([beside([], -1.0, 2)] * 39 + [reaction], 0)):
                    got = self.limit(f"{scheme} --margin {margin} {self.grid(disguise, nu + [0.0] * more)}")["max_dt"]
                    self.assertLessEqual(got, plain * (1 + 1e-6))
                    if "velocity" not in scheme:  # which may limit the harmless ones sooner
                        self.close(got, plain, 1e-6)
        self.assertEqual(limited, wanted)


class Progress(Case):
    def test_it_rises_within_one_search(self):
        """The run is ended once that has been seen, so nothing here depends on its speed."""
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        command = (f"max-dt constant --guess previous --sweeps 2 --margin 0.01 --dx 44e-6 --threads 1 "
                   f"--r-matrix {DATA}/ch4-jacobians.npy --diffusivity {DATA}/ch4-diffusivities.npy")
        with subprocess.Popen([STABMAP, *command.split()], stdout=subprocess.DEVNULL, stderr=theirs,
                              cwd=ROOT) as process:
            os.close(theirs)
            shown = b""
            try:
                while not re.search(rb" [1-9]\d?%", shown):
                    shown += os.read(ours, 4096)  # which fails if the run ends first
            finally:
                process.kill()
        self.assertRegex(shown, rb" [1-9]\d?%")
