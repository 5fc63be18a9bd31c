"""The commands that give numbers: point, check, max-dt, order, pde, transport and schemes."""
import csv
import math

from support import ROOT, Case

TABLE_1 = {"constant": [0.46296, 1.2123, 1.3736, 0.79593], "linear": [20.242, 40.117, 0.26708, 36.431],
           "cubic": [1.8520, 2.2805, 0.067157, 2.3090]}


class Point(Case):
    def test_table_1_by_both_paths(self):
        for scheme, radii in TABLE_1.items():
            rows = self.json(f"point {scheme} --points", ROOT / "regions" / "table1.csv")
            self.assertEqual([row["verdict"] for row in rows], ["converges" if r < 1 else "diverges" for r in radii])
            for row, rho in zip(rows, radii):
                self.close(row["rho"], rho, 5e-5)
                self.close(row["observed_rate"], rho, 0.01)

    def test_options_reach_the_reference_values(self):
        with open(ROOT / "tests" / "data" / "linear.csv") as file:
            rows = [row for row in csv.DictReader(file) if not row["nodes"].startswith("pazner")][::9]
        for row in rows:
            given = [f"--{key.replace('_', '-')}={row[key]}" for key in "nodes start qdelta dt a a_im d r".split()
                     if row[key] and (key != "start" or row["sweep"] != "misdcq")]
            result = self.json(f"point {row['sweep']} --sweeps 4", *given)
            self.close(result["rho"], float(row["rho"]), 1e-7, 1e-9)
            self.close(result["amplification"], float(row["amplification_4"]), 1e-6, 1e-9)
        self.assertGreater(len(rows), 30)

    def test_undefined_values_are_null_and_explained(self):
        for arguments, verdict in [("classical --d 1 --r 2", "singular"), ("constant --d -1 --r 800", "overflow")]:
            result = self.json(f"point {arguments}")
            self.assertEqual((result["rho"], result["observed_rate"], result["verdict"]), (None, None, verdict))

    def test_text_keeps_the_two_questions_apart(self):
        text = self.run_it("point constant --dt 0.125 --d -400 --r 15").stdout
        self.assertRegex(text, r"(?s)converge\?.*rho = 0\.462959.*bounded.*0\.899199")

    def test_a_nonlinear_problem_is_only_predicted(self):
        self.assertIn("predicted", self.run_it("point constant --problem bistable --y0 0.9 --d -1 --r -3").stdout)
        self.assertEqual(self.json("point constant --problem bistable --y0 2 --d -0.1 --r 5")["verdict"], "blow-up")


class Check(Case):
    def test_every_preset_passes(self):
        names = [preset["scheme"] for preset in self.json("schemes")]
        names = names[:names.index("pelelmex")]  # the rest have no rho, or need a grid, and have tests of their own
        results = self.json("check --grid 40", *names)
        self.assertEqual([result["scheme"] for result in results], names)
        for result in results:
            self.assertEqual((result["agree"] + result["undecided"], result["disagree"]), (result["cells"], 0))
            self.assertGreater(result["agree"], 1500)

    def test_the_printed_formulas_fail(self):
        result, = self.json("check lobatto3 --formulas printed --grid 64", status=1)
        self.assertGreater(result["disagree_outside_band"], 100)
        self.assertEqual(result["worst"][0]["verdict"], "converges")
        self.run_it("check lobatto3 --formulas printed --grid 64 --band 1e6")

    def test_amplification_agrees_even_across_the_neutral_line(self):
        for result in self.json("check cubic radau2 lobatto3-lu --sweeps 1,3,limit --grid 64 --a-im 0.5"):
            self.assertGreater(result["agree"], 1000)
        self.run_it("check cubic linear --sweeps 3,8 --grid 64")


class MaxDt(Case):
    def test_schemes_are_ranked_and_confirmed(self):
        results = self.json("max-dt classical constant linear radau2 --d -1600:0 --r -5:2.5 -o worst.csv")
        for result, dt, rank in zip(results, [0.266667, 0.934862, 0.0355856, 0.372122], [3, 1, 4, 2]):
            self.close(result["max_dt"], dt, 5e-6)
            self.assertEqual((result["rank"], result["confirmed"]), (rank, True))
        self.close(results[0]["solves_per_time"], 15, 1e-6)
        curve = [row for row in self.csv("worst.csv") if row["name"] == "linear"]
        self.assertEqual([float(row["worst"]) < 1 + 1e-9 for row in curve],
                         [float(row["dt"]) < 0.035586 for row in curve])

    def test_no_limit_says_how_far_it_looked(self):
        self.assertIsNone(self.json("max-dt classical --d -10 --r -1")[0]["max_dt"])
        self.assertIn("no limit up to dt = 1e+12", self.run_it("max-dt classical --d -10 --r -1").stdout)

    def test_other_criteria(self):
        self.close(self.json("max-dt classical --d 0 --r 1 --target-rho 0.5")[0]["max_dt"], 0.5, 1e-8)
        # One sweep on two nodes is forward Euler for advection.
        self.close(self.json("max-dt classical --a -1 --d 0 --r 0 --sweeps 1 --margin 0")[0]["max_dt"], 2, 1e-8)

    def test_a_list_names_its_limiting_row(self):
        result, = self.json("max-dt classical --points -", input="d r label\n-5 -1 calm\n-400 15 flame\n")
        self.assertEqual((result["limiting_point"]["line"], result["limiting_point"]["label"]), (3, "flame"))


class OtherCommands(Case):
    def test_order(self):
        for problem in ("linear", "tracking-nonlinear --d 1 --r 2"):
            series = self.json(f"order radau2 --problem {problem}")[0]["series"]
            self.assertEqual([round(one["order"]) for one in series], [1, 2, 3, 3])

    def test_pde(self):
        constant, linear = self.json("pde constant linear --intervals 200 --dt 0.1 --a -0.1")
        self.assertEqual((constant["verdict"], linear["verdict"]), ("converges", "diverges"))
        self.close(linear["observed_rate"], 1.4, 0.2)
        self.assertTrue(constant["predicted_rho"] < 1 < linear["predicted_rho"])

    def test_pde_follows_the_exact_front(self):
        result, = self.json("pde classical --intervals 400 --dt 0.01 --a -1 --r -32 --t-end 0.5 --sweeps 2 -o y.npy")
        self.assertLess(result["front_error"], 2e-3)
        self.close(self.npy("y.npy")[1][110], 0.5, 0, 2e-3)

    def test_pde_map_shows_linear_forcing_failing_on_fine_meshes(self):
        self.run_it("pde constant linear --intervals 50:800 --dt 0.04:0.06 --grid 2x1 -o map.npy")
        self.assertEqual(self.npy("map.npy"), ((2, 1, 2), [0, 0, 0, 1]))

    def test_transport(self):
        w, u = self.json("transport --theta 0 --courant 1 --lambda-dt 0.5")
        self.close(w["observed_growth"], math.hypot(0.5, math.sqrt(3)), 1e-9)
        self.close(u["factor"], w["factor"] * math.exp(0.5), 1e-12)

    def test_transport_tells_nearly_equal_modes_apart(self):
        for result in self.json("transport --theta 0,0.5,1 --lambda-dt -0.2:0.2 --grid 24"):
            self.assertEqual((result["agree"], result["disagree"]), (576, 0))
            self.assertLess(result["largest_gap"], 1e-7)
