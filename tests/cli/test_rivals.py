"""Splittings and Runge-Kutta methods, `describe`, and the cost of an error."""
import json

from support import DATA, Case

RIVALS = "lie strang rk3 rk4 ars222 ars443 ark324 ark436 ark548"
HEUN = "[scheme own]\nA_a = 0, 0 | 1, 0\nb_a = 1/2, 1/2\n"


class Values(Case):
    def test_every_reference_row_by_both_paths(self):
        rows = json.loads((DATA / "rivals.json").read_text())
        self.assertEqual({row["scheme"] for row in rows}, set(RIVALS.split()))
        for row in rows:
            got = self.json(f"point {row['scheme']} --dt {row['dt']} {self.matrices(row)}")
            self.assertEqual((got["rho"], got["verdict"], got["sweeps"]), (None, None, None))
            self.close(got["amplification"], row["amplification"], 1e-9)
            self.close(got["observed_amplification"], row["amplification"], 1e-6, 1e-14)

    def test_scalar_maps_agree_with_real_steps(self):
        for case in self.json(f"check {RIVALS} --a-im 0.7 --d -1e4:3 --r -20:3 --x-scale symlog --grid 12"):
            self.assertGreater(case["agree"], 135)

    def test_orders_on_nonlinear_problems_and_on_the_front(self):
        for problem in "tracking-nonlinear --a 1", "front --intervals 40 --a -0.1 --r -2":
            for got in self.json(f"order {RIVALS} --problem {problem}"):
                self.close(got["series"][0]["order"], got["series"][0]["expected_order"], 0, 0.25)

    def test_the_closed_form_of_linear(self):
        for d, r in (-100, -2), (-1e9, 1e-7), (0.3, 0), (-3, 0.9), (-50, 15), (-0.5, -1e6):
            got = self.json(f"point linear --d {d} --r {r}")
            t, p = got["closed_form"]["t"], got["closed_form"]["p"]
            self.close(max(abs(t / 2 + sign * (t * t / 4 - p + 0j) ** 0.5) for sign in (1, -1)), got["rho"], 1e-10)
            self.assertEqual(abs(p) < 1 and abs(t) < 1 + p, got["verdict"] == "converges")


class Describe(Case):
    def test_the_usual_figures(self):
        rows = (("classical --sweeps 2", 2, 0, 90, 0.5), ("lobatto3", 2.81079, 2.79053, 89.911, 0.688079),
                ("lobatto3-lu", 2.81079, 2.79053, 89.996, 1), ("radau2", 2.56806, 2.05183, 89.981, 0),
                ("ark436", 4.23450, 4.00073, 90, 0))
        for scheme, real, imaginary, angle, stiff in rows:
            got, = self.json("describe " + scheme)
            self.close(got["real_interval"], real, 0, 1e-5)
            self.close(got["imaginary_interval"], imaginary, 0, 1e-5)
            for part in "dr":
                self.close(got["angle_" + part], angle, 0, 1e-3)
                self.close(got["stiff_limit_" + part], stiff, 1e-6)
        explicit, strang = self.json("describe rk4 strang -o card.png")
        self.assertEqual((explicit["angle_d"], explicit["stiff_limit_d"], explicit["coupled_solves"]), (None, None, 0))
        self.assertEqual((strang["angle_r"], strang["stiff_limit_r"], strang["diffusion_solves"]), (90, 0, 2))

    def test_sweeps_read_back_from_their_tables(self):
        for scheme, order in (("lobatto3 --sweeps 4", 4), ("misdc --nodes radau3 --start carry --sweeps 2", 2),
                              ("misdcq --nodes gauss2 --qdelta min-sr-flex --sweeps 3", 4),
                              ("misdcq --nodes lobatto4 --qdelta-d lu --qdelta-r trap --qdelta-a pic --sweeps 5", 5)):
            self.run_it(f"describe {scheme} --name tables -o tables.ini")
            self.assertEqual(self.json("describe tables --schemes tables.ini")[0]["order"], order)
            options = self.matrices(json.loads((DATA / "rivals.json").read_text())[1]) + " --dt 0.1"
            for point in options, "--a 0.5i --d -30 --r -2+1i":
                self.close(self.json(f"point tables --schemes tables.ini {point}")["amplification"],
                           self.json(f"point {scheme} {point}")["amplification"], 1e-11)
        self.refused("describe constant -o tables.ini", "exactly")

    def test_coupling_conditions_count(self):
        """Heun's method and the implicit midpoint rule are each of second order, but not together."""
        self.write("own.ini", HEUN + "A_d = 0 | 0, 1/2\nb_d = 0, 1\n")
        self.assertEqual(self.json("describe own --schemes own.ini")[0]["order"], 1)
        self.write("own.ini", HEUN + "A_d = 0 | 1/2, 1/2\nb_d = 1/2, 1/2\n")
        self.assertEqual(self.json("describe own --schemes own.ini")[0]["order"], 2)

    def test_bad_tables_are_refused_with_their_line(self):
        for more, *words in (("A_d = 0, 0 | 1\nb_d = 0, 1", ":4:", "ragged"),
                             ("A_d = 0, 1 | 0, 1\nb_d = 0, 1", ":4:", "triangular"),
                             ("A_d = 0 | 0, 1", ":4:", "b_d"), ("A_d = 0 | 0, 1\nb_d = 1", ":5:", "same stages"),
                             ("nodes = radau2", ":4:", "for sweeps")):
            self.write("own.ini", HEUN + more)
            self.refused("describe own --schemes own.ini", "own.ini", *words)
        self.write("own.ini", HEUN.replace("1/2\n", "1/3\n"))
        self.assertIn("inconsistent", self.run_it("point own --schemes own.ini --d -1 --r 0").stderr)


class Beside(Case):
    def test_they_have_no_rho(self):
        self.assertEqual(self.json("map strang --grid 4")[0]["show"], "amplification")
        for command in ("map strang --show rho --json", "max-dt strang --d -1 --r 1 --target-rho 0.5",
                        "check rk4 --show rho"):
            self.refused(command, "does not iterate")
        for command in "compare strang classical --json", "max-dt strang classical --d -1 --r 1":
            self.refused(command, "--sweeps", "order")
        cases = self.json("compare classical radau3 ark436 --sweeps order --grid 4")
        self.assertEqual([case["sweeps"] for case in cases], [2, 5, None])
        self.refused("pde strang --intervals 50 --dt 0.1", "--t-end")
        for got in self.json("pde strang ark436 lobatto3 --sweeps order --intervals 400 --dt 0.01 "
                             "--r -32 --a -1 --t-end 0.5"):
            self.assertLess(got["front_error"], 2e-3)

    def test_the_cheapest_step_is_the_first_that_reaches_the_error(self):
        found = self.json("order strang ark436 lobatto3 --sweeps 4 --error 1e-7 --a -1 --d -2 --r -1")
        for got, solves in zip(found, (4, 10, 16)):
            reach = got["series"][0]["to_reach"]
            self.assertEqual(reach["solves"], solves * reach["steps"])
            self.assertLessEqual(reach["error"], 1e-7)
            for steps, reaches in (reach["steps"], True), (int(0.998 * reach["steps"]), False):
                point = self.json(f"point {got['scheme']} --sweeps 4 --a -1 --d -2 --r -1 --dt {1 / steps}")
                factor = point["amplification"]
                self.assertEqual(abs(factor ** steps - 0.018315638888734179) <= 1e-7, reaches)
        costs = [got["series"][0]["to_reach"] for got in found]
        self.assertEqual([cost["cheapest"] for cost in costs],
                         [cost["solves"] == min(c["solves"] for c in costs) for cost in costs])
