"""Curves, paired lists, accuracy regions, the complex factor, and points on any axes."""
import cmath
import math

from picture import Picture
from support import Case, classical_rho


def rk4(z):
    return sum(z ** k / math.factorial(k) for k in range(5))


class Curves(Case):
    def test_against_a_range(self):
        case, = self.json("curve classical --d -1e4:-0.01 --x-scale log --r -1 --grid 7 -o a.csv")
        self.assertEqual((case["scheme"], len(case["x"])), ("classical", 7))
        for k, (x, value, seen, row) in enumerate(zip(case["x"], case["values"], case["observed"], self.csv("a.csv"))):
            self.close(x, -10 ** (4 - k), 1e-12)
            self.close(value, classical_rho(x, -1), 1e-12)
            self.close(seen, value, 1e-3)
            self.assertEqual([float(row[key]) for key in ("d", "rho", "observed")], [x, value, seen])

    def test_each_quantity_agrees_with_a_formula_by_both_paths(self):
        for show, formula in [("amplification", lambda z: abs(rk4(z))), ("error", lambda z: abs(rk4(z) - cmath.exp(z))),
                              ("phase-error", lambda z: cmath.phase(rk4(z) / cmath.exp(z)))]:
            case, = self.json(f"curve rk4 --show {show} --a-im -6:6 --d -0.5+0.2i --dt 0.5 --grid 9")
            for x, value, seen in zip(case["x"], case["values"], case["observed"]):
                self.close(value, formula((x * 1j - 0.5 + 0.2j) / 2), 1e-9)
                self.close(seen, value, 1e-9)

    def test_against_the_sweeps(self):
        cases = self.json("curve radau2 --against sweeps --sweeps 4,1,2 --dt 1,0.5 --show error --d -3+1i --r -1")
        self.assertEqual([(case["dt"], case["x"]) for case in cases], [(1, [1, 2, 4]), (0.5, [1, 2, 4])])
        for case in cases:
            steps = self.json(f"point radau2 --sweeps 1,2,4 --dt {case['dt']} --d -3+1i --r -1")["steps"]
            for value, seen, step in zip(case["values"], case["observed"], steps):
                self.close(value, step["error"], 1e-12)
                self.close(seen, step["error"], 1e-9)

    def test_against_the_nodes(self):
        cases = self.json("curve misdcq --nodes radau12,radau11,lobatto3 --qdelta be,lu --against nodes --d -1e12")
        self.assertEqual([(case["scheme"], case["x"]) for case in cases],
                         [("misdcq radau be", [11, 12]), ("misdcq radau lu", [11, 12]), ("misdcq lobatto be", [3]),
                          ("misdcq lobatto lu", [3])])
        self.assertEqual([round(value, 4) for value in cases[0]["values"]], [0.9931, 1.0101])
        family, = self.json("curve misdc --nodes lobatto3,lobatto4 --sweeps 3,4 --paired --against nodes --d -2")
        self.close(family["values"][1], self.json("point lobatto4 --sweeps 4 --d -2 --r 0")["amplification"], 1e-12)

    def test_a_pole_has_no_value(self):
        case, = self.json("curve classical --d 0:2 --r -1 --grid 3 -o a.png")
        self.assertEqual([value is None for value in case["values"]], [False, True, False])

    def test_the_line_lies_where_the_axes_say(self):
        picture = Picture(self, "curve classical --d -20:0 --r -1 --colours red")
        for d in -17, -6, -1:
            self.assertIn((255, 0, 0), picture.around(d, classical_rho(d, -1), reach=1))
            self.assertNotIn((255, 0, 0), picture.around(d, classical_rho(d, -1) + 0.1))

    def test_values_that_rounding_has_taken_are_not_drawn(self):
        self.run_it("curve radau3 --sweeps 5 --show error --d -1 --dt 1e-6:1 --x-scale log -o a.png")
        self.assertIn("lost in rounding", self.png_text("a.png")["Description"])

    def test_refusals(self):
        for asked, cause in [("radau2 --d -1", "to run along"), ("radau2 --d -1:0 --r -1:0", "a second"),
                             ("radau2 --d -1:0 --against sweeps", "a second"), ("rk4 --against sweeps", "not iterate"),
                             ("radau2 --against sweeps --show rho", "does not depend"),
                             ("radau2 --against sweeps --sweeps 1,limit", "no place"),
                             ("classical --against nodes", "name a sweep"), ("radau2 --d -1:0 --y-range 2", "LO:HI"),
                             ("rk4 --courant 0:1 --show phase-error", "one wavenumber"),
                             ("pelelmex --sweeps 2 --d -1:0 --show error", "guess previous")]:
            self.refused("curve " + asked, cause)


class Paired(Case):
    def test_lists_go_together(self):
        cases = self.json("map misdcq --nodes radau2,radau3 --qdelta lu,be --sweeps 3,4 --dt 0.5,2 --paired --grid 4")
        self.assertEqual([(case["scheme"], case["sweeps"], case["dt"]) for case in cases],
                         [("misdcq radau2 lu", 3, 0.5), ("misdcq radau3 be", 4, 2)])
        for command in "max-dt --d -9:0 --r -1", "describe", "check --grid 4":
            cases = self.json(command + " radau2 lobatto3 --sweeps 1,2 --paired")
            self.assertEqual([(case["scheme"], case["sweeps"]) for case in cases], [("radau2", 1), ("lobatto3", 2)])

    def test_lengths_must_match(self):
        self.refused("map misdc --nodes radau2,radau3 --sweeps 1,2,3 --paired", "--paired", "nodes has 2", "has 3")


class Regions(Case):
    def test_accuracy_regions_in_one_panel(self):
        asked = "compare rk3 rk4 --a -1.5:1.5 --a-im -1.5:1.5 --d 0 --r 0 --grid 96"
        picture = Picture(self, asked + " --show error --contours 1e-3 --layout overlay --boundary a.csv")
        self.assertEqual([picture.at(0.15, 0.15), picture.at(0.37, 0.37), picture.at(1, 1)],
                         [picture.key(f"error < 0.001 for {which}") for which in ("every", "some", "no")])
        self.run_it(asked + " --accuracy 1e-3 --boundary b.csv")
        for name in "a.csv", "b.csv":
            rows = [row for row in self.csv(name) if (row["case"], float(row["level"])) == ("1", 1e-3)]
            self.assertGreater(len(rows), 50)
            for z in (complex(float(row["a"]), float(row["a_im"])) for row in rows):
                self.close(abs(rk4(z) - cmath.exp(z)), 1e-3, 1e-3)
        self.refused(asked + " --show error --layout overlay", "--contours")

    def test_the_phase_error_keeps_its_sign(self):
        asked = "map rk4 --show phase-error --a -1:1 --a-im -2:2 --d 0 --r 0"
        self.run_it(asked + " --grid 1x4 -o a.npy")
        for value, z in zip(self.npy("a.npy")[1], (-1.5j, -0.5j, 0.5j, 1.5j)):
            self.close(value, cmath.phase(rk4(z) / cmath.exp(z)), 1e-9)
        picture = Picture(self, asked)
        for z in 0.1 + 1.2j, 0.1 - 1.2j:
            self.assertIn(picture.at(z.real, z.imag), picture.shade(cmath.phase(rk4(z) / cmath.exp(z))))

    def test_a_wave_of_a_grid_has_a_phase_error_of_either_sign(self):
        case, = self.json("curve rk4 --courant 1.5 --wavenumber -2:2 --show phase-error --grid 6")
        for theta, value in zip(case["x"], case["values"]):
            z = -1.5j * math.sin(theta)
            self.close(value, cmath.phase(rk4(z) / cmath.exp(z)), 1e-9)

    def test_the_complex_factor(self):
        for asked, z in [("--a 1+2i --d -1 --r 0", 2j), ("--a -2.5 --d 0 --r 0", -2.5),
                         ("--courant 0.8 --wavenumber 1 --r 0", -0.8j * math.sin(1))]:
            self.close(abs(complex(*self.json("point rk4 " + asked)["factor"]) - rk4(z)), 0, 0, 1e-14)
        self.assertIn("multiplies y by -0.333333+0.666667i", self.run_it("point rk4 --a 2i --d 0 --r 0").stdout)
        self.assertIsNone(self.json("point pelelmex --sweeps 2 --d -1 --r -1")["factor"])
        self.assertIsNone(self.json("point rk4 --r-matrix", self.save("r.npy", [[-1.0, 1.0], [0.0, -2.0]]))["factor"])

    def test_points_on_the_axes_of_a_grid(self):
        for header, axes in [("dx,dt", "--dx 0.01:0.2 --dt 0.01:0.2 --diffusivity 1"),
                             ("courant,diffusion_number", "--courant 0.01:0.2 --diffusion-number 0.01:0.2")]:
            self.write("p.csv", header + "\n0.15,0.05\n")
            picture = Picture(self, f"map constant --show rho {axes} --r -5 --grid 8 --points p.csv --fill none")
            self.assertEqual([(0, 0, 0) in picture.around(*at, reach=4) for at in ((0.15, 0.05), (0.05, 0.15))],
                             [True, False])
        self.assertIn("ignoring", self.run_it("point constant --d -1 --points -", input="r,dx\n-1,fine\n").stderr)
