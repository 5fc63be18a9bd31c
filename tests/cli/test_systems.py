"""Matrices as they are: reference values, properties, limits and bad input."""
import json
import math
import random

from support import DATA, ROOT, Case

SCHEMES = ("classical", "constant", "linear", "radau2", "lobatto3-lu", "amisdcq --nodes radau2 --qdelta lu",
           "misdcq --nodes gauss2 --qdelta min-sr-flex", "forcing-mixed --nodes lobatto3 --guess previous")
FLAME = f"--r-matrix {ROOT}/regions/h2-jacobians.npy"


def product(a, b):
    return [[sum(x * y for x, y in zip(row, column)) for column in zip(*b)] for row in a]


def diagonal(values):
    return [[value if i == j else 0 * value for j in range(len(values))] for i, value in enumerate(values)]


def random_matrix(rng, n, size, shift=0.0):
    return [[size * (rng.uniform(-1, 1) + shift * (i == j)) for j in range(n)] for i in range(n)]


def upwind(n):
    return [[n * ((i == j + 1) - (i == j)) for j in range(n)] for i in range(n)]


class Values(Case):
    def test_every_reference_row_by_both_paths(self):
        rows, observed = json.loads((DATA / "systems.json").read_text()), 0
        for row in rows:
            words = " ".join(f"--{key.replace('_', '-')} {row[key]}"
                             for key in ("nodes", "start", "qdelta_d", "qdelta_r", "end", "dt") if key in row)
            command = f"point {row['sweep']} {words} {self.matrices(row)}"
            with self.subTest(command):
                got = self.json(command, "--sweeps", "1,4,limit")
                steps = dict(zip(("1", "4", "limit"), got["steps"]))
                if "amplification_2_previous" in row:
                    steps["2_previous"] = self.json(command, "--sweeps", 2, "--guess", "previous")
                self.close(got["rho"], row["rho"], 1e-9)
                self.assertLess(got["rho_error"] + got["amplification_error"],
                                1e-8 * (1 + row["rho"] + row["amplification_1"]))
                self.close(got["observed_rate"], row["rho"], 1e-6)
                self.assertEqual(got["verdict"], "converges" if row["rho"] < 1 else "diverges")
                self.close(got["exact_amplification"], row["exact_amplification"], 1e-9)
                for key, step in steps.items():
                    self.close(step["amplification"], row["amplification_" + key], 1e-8)
                    if step["observed_amplification"] is not None or key != "limit" or row["rho"] < 0.9:
                        self.close(step["observed_amplification"], row["amplification_" + key], 1e-6)
                        observed += 1
        self.assertGreater(observed, 2.5 * len(rows))

    def test_commuting_matrices_give_the_worst_of_the_scalar_values(self):
        rates = {"a": [0.3j, -0.2, 0.1], "d": [-400.0, -2.0, 0.0], "r": [1.5, -30 + 4j, 0.0]}
        forth, back = [[1, 2, 0], [0, 1, 3], [1, 2, 1]], [[-5, -2, 6], [3, 1, -3], [-1, 0, 1]]
        self.assertEqual(product(forth, back), diagonal([1, 1, 1]))
        for scheme in SCHEMES:
            command = f"point {scheme} --dt 0.3 --sweeps 3"
            alone = [self.json(command, *(f"--{name}={rates[name][i]}" for name in rates)) for i in range(3)]
            for mixed in False, True:
                parts = {name: product(forth, product(diagonal(values), back)) if mixed else diagonal(values)
                         for name, values in rates.items()}
                got = self.json(f"{command} {self.matrices(parts)}")
                for key in "rho", "amplification":
                    self.close(got[key], max(one[key] for one in alone), 1e-9 if mixed else 1e-14)

    def test_units_change_nothing(self):
        rng, units = random.Random(1), [1e-9, 1, 3e8, 7]
        for scheme in SCHEMES:
            parts = {name: random_matrix(rng, 4, size, -2) for name, size in (("a", 0.2), ("d", 50), ("r", 5))}
            scaled = {name: [[x * units[i] / units[j] for j, x in enumerate(row)] for i, row in enumerate(matrix)]
                      for name, matrix in parts.items()}
            one, other = (self.json(f"point {scheme} --sweeps 2 {self.matrices(p)}") for p in (parts, scaled))
            for key in "rho", "amplification", "observed_amplification", "exact_amplification":
                self.close(other[key], one[key], 1e-7, 1e-13)

    def test_digits_are_honest_where_rounding_tells(self):
        """A reaction that conserves a sum, so that one eigenvalue of a step is exactly 1."""
        for size in 1e3, 1e9, 1e12:
            got = self.json("point constant --sweeps 2", "--r-matrix",
                            self.save("r.npy", [[-size, 2 * size], [size, -2 * size]]))
            self.assertLessEqual(abs(got["amplification"] - 1), got["amplification_error"])
            self.assertLess(got["amplification_error"], 1e-11 * size)

    def test_a_line_with_inflow_is_as_exact_as_its_eigenvalues(self):
        n, down, up = 120, 1.0, 0.01
        line = [[down * (i == j + 1) + up * (j == i + 1) - (down + up) * (i == j) for j in range(n)] for i in range(n)]
        ends = [-down - up + sign * 2 * math.sqrt(down * up) * math.cos(math.pi / (n + 1)) for sign in (1, -1)]
        got = self.json("point classical --sweeps 2 --a-matrix", self.save("a.npy", line))
        self.close(got["amplification"], max(abs(1 + z + z * z / 2) for z in ends), 1e-10)
        self.close(got["observed_amplification"], got["amplification"], 1e-6)
        self.close(got["exact_amplification"], math.exp(ends[0]), 1e-10)

    def test_the_order_of_every_preset_holds_on_matrices_that_do_not_commute(self):
        rng = random.Random(2)
        options = self.matrices({name: random_matrix(rng, 3, 1, -0.5) for name in "adr"})
        presets = [row for row in self.json("schemes") if row["order"] and row["scheme"] != "pelelmex"]
        self.assertGreater(len(presets), 20)
        for row in presets:
            series = self.json(f"order {row['scheme']} --sweeps order --t-end 2 {options}")[0]["series"][0]
            self.close(series["order"], row["order"], 0, 0.3)  # rounding ends a sixth-order run at a slope of 5.7

    def test_a_stack_gives_its_worst_state_on_any_number_of_threads(self):
        each = [self.json(f"point constant --dt 1e-5 --d -1e5 --sweeps 2 {FLAME} --state {k}") for k in range(12)]
        got = [self.json(f"point constant --dt 1e-5 --d -1e5 --sweeps 2 {FLAME} --threads {k}") for k in (1, 3)]
        self.assertEqual(got[0], got[1])
        self.assertEqual(got[0]["rho"], max(one["rho"] for one in each))
        self.assertEqual(got[0]["amplification"], each[got[0]["state"]]["amplification"])
        self.assertEqual(got[0]["amplification"], max(one["amplification"] for one in each))


class Limits(Case):
    def test_transient_growth_limits_upwind_advection(self):
        self.save("a.npy", upwind(200))
        for dt, growth in (0.005, 1), (0.00505, 12.9), (0.0051, 167):
            self.close(self.json(f"point classical --sweeps 2 --a-matrix a.npy --dt {dt}")["transient_growth"], growth,
                       0.005)
        got, = self.json("max-dt classical --sweeps 2 --a-matrix a.npy")
        self.assertTrue(got["transient_limited"] and got["confirmed"] and 0.00505 < got["max_dt"] < 0.0051)
        old = self.run_it("max-dt classical --sweeps 2 --a-spectrum a.npy --d 0 --r 0")
        self.assertRegex(old.stderr, "far from normal.*--a-matrix")
        self.assertRegex(old.stdout, r"classical +0\.01 ")

    def test_rounding_of_conserved_sums_is_no_limit(self):
        self.save("r.npy", [[-3e9, 2e9, 1.0], [3e9, -2e9, 0.0], [0.0, 0.0, -1.0]])
        for scheme in "constant", "classical", "strang":
            self.assertIsNone(self.json(f"max-dt {scheme} --sweeps 2 --r-matrix r.npy")[0]["max_dt"])

    def test_a_larger_set_never_allows_a_larger_step(self):
        rng, limited = random.Random(3), 0
        for trial in range(16):
            n, criterion = rng.choice((2, 3, 5)), rng.choice(("", "--sweeps 1 --margin 0.01",
                                                              "--sweeps 2 --margin 0.01"))
            stack = [random_matrix(rng, n, 10 ** rng.uniform(0, 2), -0.7) for _ in range(rng.choice((3, 30)))]
            command = f"max-dt {SCHEMES[trial % len(SCHEMES)]} {criterion} --r-matrix {self.save('r.npy', stack)}"
            whole, = self.json(command, "--d", "-300:0" if len(stack) == 3 else "-300")
            limited += whole["max_dt"] is not None
            for state in range(3):
                inner, = self.json(command, "--state", state, "--d", -300 * rng.random() ** 4 if len(stack) == 3
                                   else -300)
                self.assertLessEqual(whole["max_dt"] or math.inf, 1.001 * (inner["max_dt"] or math.inf), command)
        self.assertGreater(limited, 10)

    def test_the_limit_is_the_first_failure_of_a_dense_scan(self):
        got, = self.json(f"max-dt constant --sweeps 2 --margin 0.01 --d -3e5 {FLAME}")
        self.assertTrue(got["confirmed"])
        steps = [got["max_dt"] * 0.9999 * 0.96 ** k for k in range(120)] + [got["max_dt"] * 1.001]
        self.write("steps.csv", "dt\n" + "\n".join(map(repr, steps)))
        scan = self.json(f"point constant --sweeps 2 --d -3e5 {FLAME} --points steps.csv")
        self.assertEqual([row["growth"] > 1.01 for row in scan], [False] * 120 + [True])

    def test_maps_checks_and_designs(self):
        self.save("r.npy", [[1.0, -1.0], [2.0, -2.0]])
        self.save("d.npy", diagonal([-1.0, -10.0]))
        for more in "", "--sweeps 2":
            for case in self.json(f"check constant radau2 --r-matrix r.npy --d -30:3 --dt 0.1:5 --grid 16 {more}"):
                self.assertGreater(case["agree"], 240)
        self.run_it("map classical --r-matrix r.npy --d-matrix d.npy --a -1:0 --dt 1:9 --grid 4 --show rho "
                    "-o m.npy m.png")
        self.assertEqual(self.npy("m.npy")[1][4],
                         self.json("point classical --r-matrix r.npy --d-matrix d.npy --a -0.875 --dt 4")["rho"])
        got = self.json("design --nodes radau2 --r-matrix r.npy --d-matrix d.npy --dt 3 -o t.ini t.png")
        self.assertTrue(got["confirmed"])
        self.assertLess(got["worst_rho"], 0.5 * got["baselines"]["lu"]["worst_rho"])
        again = self.json("point designed --schemes t.ini --r-matrix r.npy --d-matrix d.npy --dt 3")
        self.close(again["rho"], got["worst_rho"], 1e-9)


class BadInput(Case):
    def test_each_gets_one_line_with_the_file_and_the_shapes(self):
        self.save("two.npy", diagonal([1.0, 2.0]))
        self.save("three.npy", [diagonal([1.0, 2.0, 3.0])] * 4)
        self.save("five.npy", [diagonal([1.0, 2.0, 3.0])] * 5)
        self.save("oblong.npy", [[1.0, 2.0, 3.0]] * 2)
        self.save("nan.npy", [[1.0, math.nan], [0.0, 1.0]])
        self.write("huge.mtx", "%%MatrixMarket matrix coordinate real general\n1001 1001 1\n1 1 1\n")
        for options, *words in (
                ("--r-matrix two.npy --d-matrix three.npy", "two.npy", "three.npy", "2 x 2", "4 x 3 x 3"),
                ("--r-matrix five.npy --a-matrix three.npy", "5 x 3 x 3", "4 x 3 x 3", "states"),
                ("--r-matrix oblong.npy", "oblong.npy", "2 x 3", "square"),
                ("--r-matrix nan.npy", "nan.npy", "[0, 1]", "2 x 2"),
                ("--r-matrix huge.mtx", "huge.mtx", "1000 variables"),
                ("--r-matrix two.npy --r 1", "--r:", "r-matrix"),
                ("--r-matrix three.npy --state 4", "--state", "3"),
                ("--r 1 --d 1 --state 0", "--state", "stack"),
                ("--r-matrix two.npy --problem bistable", "--problem", "linear")):
            self.refused("point classical " + options, *words)
        self.refused("map classical --r-matrix two.npy --d-matrix two.npy -o m.png", "two axes", "dt")
