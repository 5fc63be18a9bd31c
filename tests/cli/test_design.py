"""The command `design`."""
import random
import re
import subprocess
import unittest

from support import SANITIZED, Case

FRONT = "--nodes radau3 --dt 0.4 --a -0.1 --d -1600:0 --r -5:2.5"
SMALL = "design --nodes radau2 --d -100:0 --r -5:0"


class Design(Case):
    def rho_at(self, points, more=""):
        self.write("p.csv", "d,r\n" + "".join(f"{d},{r}\n" for d, r in points))
        self.run_it(f"point designed --schemes mine.ini --points p.csv -o rho.csv {more}")
        return [float(row["rho"]) for row in self.csv("rho.csv")]

    def test_a_named_t_that_beats_the_search_is_the_result(self):
        got = self.json("design --nodes radau3 --d -1e9:-1e7 --r 0 --sweeps 3 --diagonal")
        self.close(got["worst_contraction"], got["baselines"]["min-sr-flex"]["worst_contraction"], 1e-9)

    @unittest.skipIf(SANITIZED, "the smaller designs run the same code")
    def test_it_beats_the_known_designs_and_every_named_t(self):
        for rates, key, known, lu in [
            ("lobatto3 --d -1e4:0 --r -10:0", "worst_rho", 0.4563, 0.7533),
            ("radau3 --d -1e4:0 --r -10:0", "worst_rho", 0.4292, 0.8068),
            ("radau3 --d -100:0 --r -100:0", "worst_rho", 0.7777, 0.9496),
            ("radau3 --d -640:0 --r -2:1", "worst_rho", 0.2169, 0.8308),
            ("radau3 --d -1e4:0 --r -10:0 --sweeps 5", "worst_contraction", 0.0431, 1.483),
            ("radau3 --d -1e3:0 --r -3:0 --sweeps 5", "worst_contraction", 0.00127, 0.3775),
            ("lobatto4 --d -1e3:0 --r -5:0 --sweeps 6", "worst_contraction", 0.00077, 0.411),
        ]:
            with self.subTest(rates):
                found = self.json("design --nodes " + rates)
                self.assertLessEqual(found[key], known)
                self.assertTrue(found["confirmed"])
                self.assertLess(found["worst_rho"], 1)
                self.assertLessEqual(found.get("worst_growth") or 0, 1 + 1e-6)
                self.close(found["baselines"]["lu"][key], lu, 1e-3)
                self.assertLess(found[key], min(other[key] or 1e300 for other in found["baselines"].values()))

    def test_the_front_needs_a_third_of_the_sweeps(self):
        found = self.json(f"design {FRONT} -o mine.ini")
        chance = random.Random(1)
        sampled = self.rho_at([(-1600 * chance.random() ** 4, chance.uniform(-5, 2.5)) for _ in range(20000)],
                              "--dt 0.4 --a -0.1")
        self.assertTrue(0.99 * found["worst_rho"] < max(sampled) <= found["worst_rho"] * (1 + 1e-9))
        front = "--intervals 400 --dt 0.4 --a -0.1"
        designed, lu = (self.json(f"pde {scheme} {front}")[0]["sweeps_taken"]
                        for scheme in ("designed --schemes mine.ini", "misdcq --nodes radau3 --qdelta lu"))
        self.assertLessEqual(3 * designed, lu)

    def test_a_design_for_sweeps_passes_max_dt(self):
        self.run_it(f"{SMALL} --sweeps 3 --a-im 0:0.5 -o mine.ini")
        step = self.json("max-dt designed --schemes mine.ini --d -100:0 --r -5:0 --a-im 0:0.5 --sweeps 3")[0]["max_dt"]
        self.assertTrue(step is None or step >= 1)

    def test_threads_change_nothing(self):
        one, three = (self.json(f"{SMALL} --sweeps 3 --threads {threads}") for threads in (1, 3))
        self.assertEqual(one, three)

    def test_diagonal(self):
        found = self.json(f"{SMALL} --diagonal")
        self.assertEqual([found[key][1][0] for key in ("T_d", "T_r")], [0, 0])
        self.assertLess(found["worst_rho"], found["baselines"]["min-sr-s"]["worst_rho"])

    def test_a_complex_spectrum(self):
        self.write("eigenvalues.txt", "-1+3j\n-1-3j\n-20\n")
        found = self.json("design --nodes radau2 --d -7 --r-spectrum eigenvalues.txt -o mine.ini")
        self.close(max(self.rho_at([(-7, "-1+3j"), (-7, -20)])), found["worst_rho"], 1e-9)
        self.assertLess(found["worst_rho"], found["baselines"]["lu"]["worst_rho"] / 2)

    def test_the_printed_matrices_are_those_of_the_json(self):
        found, text = self.json(SMALL), self.run_it(SMALL).stdout
        entries = [entry for key in ("T_d", "T_r") for row in found[key] for entry in row]
        for block in re.split(r"/\* C \*/|! Fortran|# NumPy", text)[1:]:
            bare = re.sub(r"\[2\]|\(2, 2\)|\[2, [12]\]|d0", "", block)
            self.assertEqual([float(word) for word in re.findall(r"-?\d[\d.e-]*", bare)], entries)
        self.assertEqual(text.count("T_d"), 4)

    def test_the_span_of_steps_ends_where_it_stops_converging(self):
        spans = self.json(f"{SMALL} --a-im 0.5 -o mine.ini")["dt_range"]
        limit = self.json("max-dt designed --schemes mine.ini --d -100:0 --r -5:0 --a-im 0.5")[0]["max_dt"]
        self.close(spans["converges"][1], limit, 0.02)
        self.assertLessEqual(spans["no_worse_than_lu"][1], limit)

    def test_the_span_sees_a_failure_inside_a_wide_box(self):
        box = "--d -1:0 --d-im 0:20 --r -300:0 --r-im 0:200"
        spans = self.json(f"design --nodes radau2 {box} -o mine.ini")["dt_range"]
        self.close(spans["converges"][1], self.json(f"max-dt designed --schemes mine.ini {box}")[0]["max_dt"], 1e-3)
        self.assertLess(spans["converges"][1], 19.7)

    def test_a_baseline_that_looks_better_says_why_it_lost(self):
        ask = "design --nodes radau3 --d -1e4:-1e3 --r 0 --diagonal --sweeps 2"
        found = self.json(ask)
        better = [one for one in found["baselines"].values() if one["worst_contraction"] < found["worst_contraction"]]
        self.assertTrue(better and all(one["ruled_out"] for one in better))
        self.assertRegex(self.run_it(ask).stdout, r"(?m)^lu2? .* is not diagonal$")

    def test_nothing_is_written_without_a_design(self):
        self.write("mine.ini", "kept")
        result = self.run_it("design --nodes radau2 --d -100:0 --r 0:8 --sweeps 2 -o mine.ini mine.png", status=1)
        self.assertIn("No scheme was found", result.stdout)
        self.assertRegex(result.stdout, "nearest miss diverges at .* with dt near 1")
        self.assertEqual(self.files(), {"mine.ini": b"kept"})

    def test_rho_is_shown_to_the_digits_that_hold(self):
        def row_of_lu(rates):
            return re.search(r"(?m)^lu +(.*?)  ", self.run_it("design --nodes " + rates).stdout)[1]
        self.assertTrue(0 < 1 - float(row_of_lu("radau2 --d -1e9 --r -1e9")) < 1e-8)
        self.assertIn("+-", row_of_lu("radau3 --d -1e12 --r 0"))

    def test_the_figure_does_not_round_rho_to_1(self):
        self.run_it("design --nodes radau2 --d -1e9 --r -1e9 -o mine.pdf")
        text = subprocess.check_output(["pdftotext", "mine.pdf", "-"], cwd=self.dir, encoding="utf-8")
        self.assertTrue(0 < 1 - float(re.search(r"LU: at worst ([\d.]+)", text)[1]) < 1e-8)

    def test_refusals(self):
        self.refused(f"{SMALL} --name lobatto3", "--name", "preset")
        self.refused("design --nodes lobatto14 --d -1 --r -1", "lobatto2 to lobatto13")
        self.refused("pde constant --intervals 1000001 --dt 1", "1000001 is out of range")
        self.refused(f"{SMALL} --sweeps 0", "--sweeps")
        self.refused("design constant --d -1 --r -1", "no matrices")
