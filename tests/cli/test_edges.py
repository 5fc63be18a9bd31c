"""Inputs at the edges, where a plausible wrong number is the likeliest result."""
import math
import re

from support import Case


class Lists(Case):
    def max_dt(self, arguments, content):
        self.write("p.csv", content)
        return self.json(f"max-dt {arguments} --points p.csv")[0]["max_dt"]

    def test_options_supply_d_and_r(self):
        advection = "a,a_im\n-100,-100\n-200,0\n"
        self.close(self.max_dt("lobatto3 --sweeps 4 --d 0 --r 0", advection), 0.0140539, 1e-5)
        self.refused("max-dt lobatto3 --sweeps 4 --points p.csv", "d and r are missing")
        self.refused("point lobatto3 --d 0 --points p.csv", "r is missing")
        self.close(self.max_dt("radau3 --d -1000", "-3e9\n-2e6\n-4e3\n3e-6\n-1e-7\n"), 431659, 1e-5)
        self.refused("max-dt radau3 --points p.csv", "p.csv:1", "one column")
        self.close(self.max_dt("classical --d -1600:0", "r\n-5\n2.5\n"), 4 / 15, 1e-9)

    def test_names_in_words_and_with_units(self):
        for header in ["reaction,diffusion", "Reaction rate (1/s),Diffusion rate (1/s)", "r [1/s];d [1/s]",
                       "# r (1/s) d (1/s)", "reaction rate  diffusion rate", "r / s^-1\td / s^-1"]:
            with self.subTest(header=header):
                separator = re.search("[,;\t]|$", header)[0] or " "
                self.close(self.max_dt("constant", f"{header}\n2.5{separator}-1600\n"), 0.934862, 1e-5)

    def test_one_known_name_counts(self):
        for content in ["x,r\n7,2.5\n", "r,label\n2.5,hot\n", ",r\n0,2.5\n", ",0\n0,2.5\n", "r (1/s)\n2.5\n",
                        "0,-1\n1,2.5\n2,-3\n", ",rate\n5,2.5\n"]:
            with self.subTest(content=content):
                self.close(self.max_dt("constant --d -1600", content), 0.934862, 1e-5)

    def test_complex_numbers_are_never_d_and_r(self):
        for content in ["real (1/s),imaginary (1/s)\n-60,0\n", "# Re Im\n-60 0\n", "eig_im;eig_re\n1;2\n",
                        "(-60+45j)\n(-1+2j)\n"]:
            self.write("p.csv", content)
            self.refused("max-dt lobatto3 --points p.csv", "p.csv:1", "complex numbers")

    def test_two_unnamed_columns_are_d_and_r_with_a_warning(self):
        for title in ["", "x y\n", "A test\n", "Reaction rates\n", "# diffusion and reaction in a flame\n", "2\n"]:
            self.write("p.csv", f"{title}-1600 2.5\n")
            result = self.run_it("max-dt constant --points p.csv")
            self.assertIn("0.93486", result.stdout)
            self.assertRegex(result.stderr, r"\A.*assumed to be d and r.*\n\Z")


class Unfinished(Case):
    def test_a_limit_is_right_or_absent(self):
        self.close(self.json("point classical --problem relaxation --d -1e15 --r -1")["y"], -1, 1e-12)
        self.close(self.json("point radau3 --problem relaxation --d -1e10 --r -10")["y"], 8e-10, 1e-5)
        for arguments in ["radau3 --problem relaxation --d -1e8 --r -1e8", "constant --d -1e15 --r -1e15",
                          "constant --problem relaxation --d -1e15 --r -1e15"]:
            point = self.json(f"point {arguments}")
            self.assertIsNone(point.get("y", point.get("observed_amplification")))
            self.assertIn("do not reach", point["unobserved_because"])

    def test_text_shows_the_digits_that_hold(self):
        shown = self.run_it("point radau3 --problem relaxation --d -1e10 --r -10").stdout
        self.assertRegex(shown, r"limit +\S+ +8e-10\n")

    def test_growth_that_passes_is_no_divergence(self):
        point = self.json("point misdc --nodes uniform9 --problem relaxation --a 6.45 --d 6.44 --r -12.89")
        self.assertEqual(point["verdict"], "converges")

    def test_no_order_comes_from_noise(self):
        series, = self.json("order radau3 --problem tracking --d 1e7 --r 10 --sweeps limit")[0]["series"]
        self.assertIsNone(series["order"])
        for series in self.json("order radau3 --d -740 --r -1")[0]["series"]:
            self.assertIsNone(series["order"])
            self.assertTrue(all(error > 1e-306 for error in series["error"]))

    def test_the_reference_leaves_an_unstable_root(self):
        for series in self.json("order classical --problem bistable --y0 0.4 --d 0 --r -1e4")[0]["series"]:
            self.assertLess(min(series["error"], default=0), 1e-6)

    def test_the_prediction_takes_in_every_mode(self):
        run, = self.json("pde lobatto3 --intervals 10000 --dt 0.0063 --a -1 --eps 1e-4 --r -1 --max-sweeps 3")
        self.close(run["predicted_rho"], 1.0114, 1e-4)

    def test_the_front_error_is_not_the_iterations(self):
        """On so fine a mesh, all that is left is where the front's tail misses the boundary value."""
        run, = self.json("pde radau3 --intervals 100000 --dt 0.02 --t-end 0.02 --a -0.2 --r -32")
        self.close(run["front_error"], (1 - math.tanh(10 + 4 * 0.002)) / 2, 1e-4)


class Limits(Case):
    def test_a_fast_rate_does_not_hide_a_slow_one(self):
        self.close(self.json("max-dt classical --d -1e13:0 --r 0:1")[0]["max_dt"], 2 / 3, 1e-9)
        self.close(self.json("max-dt classical --d -1e13 --r 1")[0]["max_dt"], 3 / 4, 1e-9)

    def test_overflow_ends_the_search(self):
        for sweeps in ("", "--sweeps 2"):
            self.assertIn("none up to 70", self.run_it(f"max-dt constant --d 0 --r 1 {sweeps}").stdout)

    def test_a_limit_that_the_margin_sets_says_so(self):
        euler, = self.json("max-dt classical --d 0 --r 0 --a-im 1 --sweeps 1")
        self.assertTrue(euler["margin_limited"])
        self.close(euler["max_dt_at_looser_margin"], math.sqrt(1.01 ** 2 - 1), 1e-8)
        self.assertRegex(self.run_it("max-dt classical --d -1600:0 --r -5:2.5 --sweeps 4").stdout,
                         r"(?s)0\.009158.*The margin sets this step.*--margin 0\.01 .* 0\.28[56]")
        self.assertFalse(self.json("max-dt classical --d 0 --r 0 --a -1 --sweeps 1")[0]["margin_limited"])

    def test_a_printed_limit_is_rounded_down(self):
        self.assertIn(" 0.266666 ", self.run_it("max-dt classical --d -1600:0 --r -5:2.5").stdout)

    def test_a_right_answer_is_confirmed(self):
        answer, = self.json("max-dt method2-lobatto --d -13.2:-0.385 --r -123:-1.44 --target-rho 0.5")
        self.assertTrue(answer["confirmed"])

    def test_a_check_of_nothing_fails(self):
        case, = self.json("check lobatto3 --formulas printed --grid 64 --max-sweeps 1", status=1)
        self.assertFalse(case["passed"])


class Habits(Case):
    def test_help_offers_only_what_the_command_takes(self):
        self.assertNotIn("limit,", self.run_it("help max-dt").stdout)
        for command in ("point", "order"):
            offered = self.run_it(f"help {command}").stdout.splitlines()
            self.assertEqual([line for line in offered if "LO:HI" in line and "--velocity" not in line], [])
        self.assertEqual(self.run_it("").stdout, self.run_it("help").stdout)

    def test_either_spelling_of_colour(self):
        for name in ("color", "colour"):
            self.run_it(f"map radau2 --show rho --grid 8 --{name}-max 3 -o {name}.png")
        self.assertEqual(self.read("color.png"), self.read("colour.png"))

    def test_point_compares_schemes_and_steps(self):
        rates = "--d -400 --r 15"
        each = [self.json(f"point {scheme} --dt {dt} {rates}") for scheme in ("constant", "cubic") for dt in (0.1, 0.2)]
        self.assertEqual(self.json(f"point constant cubic --dt 0.1,0.2 {rates} -o a.csv"), each)
        self.assertEqual([(row["scheme"], float(row["rho"])) for row in self.csv("a.csv")],
                         [(point["scheme"], point["rho"]) for point in each])
        rows = self.json("point constant cubic --dt 0.1,0.2 --points -", input="d r\n-400 15\n")
        self.assertEqual([row["rho"] for row in rows], [point["rho"] for point in each])


class Digits(Case):
    def test_text_shows_only_digits_that_hold(self):
        self.assertIn("rho = 0 +- ", self.run_it("point misdcq --nodes radau3 --qdelta lu --d -1e12 --r 0").stdout)
        self.assertRegex(self.run_it("point misdc --nodes uniform9 --d -0.001 --r -0.001").stdout,
                         r"rho = 0.0001(2|25|3)?, ")
        self.assertIn("cannot tell from 1", self.run_it("point lobatto3 --d -1e15 --r -1e15").stdout)

    def test_slow_convergence_is_costed(self):
        text = self.run_it("point classical --d -1e4 --r -1e4").stdout
        self.assertIn("a digit costs 23027 sweeps", text)
        self.assertIn("after 2000 sweeps and then repeated squaring, at a rate of 0.9999", text)
        self.assertEqual(self.json("point classical --d -1e4 --r -1e4 --max-sweeps 2000")["verdict"], "undecided")

    def test_the_worst_rho_stands_in_for_a_limit(self):
        self.close(self.json("max-dt classical --d -100:0 --r 0")[0]["worst_rho"], 0.5, 1e-9)
        self.assertIn("tends to 1", self.run_it("max-dt classical --d -100:0 --r -1:0").stdout)
        self.run_it("map misdcq --nodes radau3 --qdelta lu --show rho --d -20:0 --r 0 --a 0:1e-9 "
                    "--grid 4000x1 -o a.npy")
        self.close(self.json("max-dt misdcq --nodes radau3 --qdelta lu --d -7 --r 0")[0]["worst_rho"],
                   max(self.npy("a.npy")[1]), 1e-4)

    def test_a_region_file_finds_its_list_beside_itself(self):
        (self.dir / "set").mkdir()
        self.write("set/list.csv", "d,r\n-1,1\n")
        self.write("set/a.ini", "[figure a]\ncommand = max-dt\nscheme = classical\npoints = list.csv\nformats = csv\n")
        self.assertEqual(self.json("figures set")[0]["result"][0]["limiting_point"]["line"], 2)
        self.assertIn(b'<a href="#section:1">a</a>', self.read("out/index.html"))
