"""What each kind of figure shows a reader, against formulas that are written here."""
import cmath
import math
import re

from picture import Picture
from support import Case, classical_rho

WINDOW = "--d -8:6 --r -4:7"
SPOTS = [(d, r) for d in (-7.3, -4.1, -1.7, -0.4, 2.6, 5.1) for r in (-3.3, -1.25, 0.45, 1.6, 3.1, 6.2)]


def constant_rho(d, r):
    return abs(d * (math.expm1(r) / r - 2) / (2 * (d - 1)))


def classical_step(d, r):
    """One sweep."""
    return 1 + (d + r) / ((1 - d) * (1 - r))


def clear(function, d, r, level=1):
    """No line of that level passes near the spot."""
    return len({function(d + i * 0.2, r + j * 0.2) < level for i in (-1, 0, 1) for j in (-1, 0, 1)}) == 1


def share(function, cells, level=1):
    return sum(function(-8 + 14 * (i + 0.5) / cells, -4 + 11 * (j + 0.5) / cells) < level
               for i in range(cells) for j in range(cells)) / cells**2


def transport_factor(theta, courant, lam):
    return max(abs((1 - (1 - theta) * mu) / (1 + theta * mu)) for mu in (lam, lam + 1j * math.sqrt(3) * courant))


class Maps(Case):
    def classes(self, picture, function, good="converges", bad="diverges", **panel):
        self.assertNotEqual(picture.key(good), picture.key(bad))
        wanted = {(d, r): good if function(d, r) < 1 else bad for d, r in SPOTS if clear(function, d, r)}
        self.assertEqual(set(wanted.values()), {good, bad})
        for (d, r), phrase in wanted.items():
            self.assertEqual(picture.at(d, r, **panel), picture.key(phrase), (d, r, phrase))

    def shades(self, picture, function, lo, hi):
        spots = [(d, r) for d, r in SPOTS if lo < function(d, r) < hi and clear(function, d, r) and abs(d + r) > 0.4
                 and abs(function(d, r + 0.05) / function(d, r) - 1) < 0.05]
        self.assertGreater(len(spots), 8)
        for d, r in spots:
            self.assertTrue(picture.around(d, r, reach=0.5) & picture.shade(function(d, r)), (d, r))

    def test_compare_and_its_numbers(self):
        picture = Picture(self, f"map classical {WINDOW} --grid 201")
        self.classes(picture, classical_rho)
        want, (result,) = share(classical_rho, 201), picture.json
        self.close(result["analytic_share"], want, 0, 1e-12)
        self.close(result["observed_share"], want, 0, (result["undecided"] + 0.5) / 201**2)
        self.assertEqual(result["agree"] + result["undecided"], 201**2)
        self.assertIn(f"In {100 * result['observed_share']:.1f}% of the window", picture.text)
        self.assertIn(f"agree in 100% of the {result['agree']:,} cells".replace(",", " "), picture.text)
        self.assertIn(picture.key("analytic boundary"), picture.around(-3, 11 / 15))
        self.assertRegex(picture.text, "diffusion rate d .*reaction rate r")

    def test_panels_keep_their_titles(self):
        picture = Picture(self, f"map classical constant {WINDOW} --show verdict --grid 200 --max-sweeps 20000")
        for column, function in enumerate((classical_rho, constant_rho)):
            self.classes(picture, function, column=column)
        titles = re.search(r"\(a\) classical: (\S+)%.*\(b\) constant: (\S+)%", picture.text)
        self.close(float(titles[1]), 100 * share(classical_rho, 200), 0, 0.1)
        self.close(float(titles[2]), 100 * share(constant_rho, 200), 0, 0.1)

    def test_scaled_and_logarithmic_axes(self):
        self.classes(Picture(self, "map classical --dt 0.5 --scaled --d -16:12 --r -8:14"), classical_rho)
        picture = Picture(self, "map constant --d -80:-0.1 --r 0.1:8 --x-scale log --y-scale log")
        for d, r in ((-0.3, 0.3), (-0.3, 6), (-40, 1.5), (-40, 3)):
            self.assertEqual(picture.at(d, r), picture.key("converges" if constant_rho(d, r) < 1 else "diverges"))

    def test_colour_bars(self):
        self.shades(Picture(self, f"map classical {WINDOW} --show rho"), classical_rho, 0.11, 9)
        self.shades(Picture(self, f"map classical {WINDOW} --show rate --grid 300"), classical_rho, 0.11, 9)
        self.shades(Picture(self, f"map classical {WINDOW} --show amplification --sweeps 1"),
                    lambda d, r: abs(classical_step(d, r)), 0.11, 9)
        self.shades(Picture(self, f"map classical {WINDOW} --show error --sweeps 1 --colour-max 50"),
                    lambda d, r: abs(classical_step(d, r) - math.exp(d + r)), 1e-4, 40)

    def test_sweeps_needed(self):
        picture = Picture(self, f"map classical {WINDOW} --show sweeps --grid 300")
        for d, r in ((-7.3, -3.3), (-4.1, -1.25), (-1.7, -1.25)):
            self.assertIn(picture.at(d, r), picture.shade(1.5 - 10 / math.log10(classical_rho(d, r))))
        self.assertEqual(picture.at(-4.1, 3.1), picture.key("diverges"))

    def test_contours_poles_and_points(self):
        self.write("list.csv", "d,r,label\n-6,5,here\n-60,5,far\n")
        picture = Picture(self, f"map classical {WINDOW} --show verdict --contours 0.5 --points list.csv")
        self.assertIn(picture.key("ρ = 0.5"), picture.around(-3, -1 / 3))
        self.assertIn(picture.key("pole of"), picture.around(-5, 1))
        self.assertEqual(picture.at(-6, 5), (255, 255, 255))
        (label,) = [word for word in picture.words if word.text in ("here", "far")]
        self.assertLess(abs(label.left - picture.x[0].place(-6)) + abs(label.top - picture.y[0].place(5)), 40)
        self.assertIn("are left out", picture.text)

    def test_overlay(self):
        picture = Picture(self, f"compare classical constant {WINDOW} --grid 200")
        names = ["converges for no case", "converges for some cases", "converges for every case"]
        for d, r in SPOTS:
            if clear(classical_rho, d, r) and clear(constant_rho, d, r):
                self.assertEqual(picture.at(d, r),
                                 picture.key(names[(classical_rho(d, r) < 1) + (constant_rho(d, r) < 1)]))
        self.assertIn(picture.key(f"classical: {100 * share(classical_rho, 200):.1f}%"), picture.around(-3, 11 / 15))

    def test_disagreement_is_shown_and_counted(self):
        picture = Picture(self, "map lobatto3 --formulas printed --d -8:12 --r -8:12 --grid 50 -o cells.csv")
        wrong = [cell for cell in self.csv("cells.csv")
                 if cell["verdict"] in "01" and (float(cell["rho"]) < 1) != (cell["verdict"] == "0")]
        far = [cell for cell in wrong if abs(float(cell["rho"]) - 1) > picture.json[0].get("band", 0.01)]
        self.assertIn(f"{len(wrong)} disagree, {len(far)} of them", picture.notes)
        self.assertEqual((picture.json[0]["disagree"], picture.json[0]["disagree_outside_band"]),
                         (len(wrong), len(far)))
        shown = [picture.at(float(cell["d"]), float(cell["r"])) for cell in far]
        self.assertGreater(shown.count(picture.key("disagrees with")), 0.7 * len(far))

    def test_coefficients(self):
        picture = Picture(self, "map lobatto3 --show coefficients --d -2:1 --r 0.6:1.6 --grid 120 -o cells.csv")
        self.assertEqual(picture.at(-0.4, 1.24, 2, 1), picture.key("(f) passes, but diverges"))
        self.assertEqual(picture.at(-0.4, 0.7, 2, 1), picture.key("(f) passes, and converges"))
        for d, r in ((-1.5, 1.5), (-0.4, 0.7), (0.7, 1.45)):
            p = (d - 2) * (r - 2)
            for column, row, entry in ((2, 0, (3 * d * r - 2 * (d + r)) / (3 * p)), (0, 1, (d + r) / (6 * p))):
                phrase = "(a)–(e) the condition holds" if abs(entry) < 1 else "(a)–(e) it does not"
                self.assertEqual(picture.at(d, r, column, row), picture.key(phrase))
        cells = [(float(cell["largest_coefficient"]) < 1, cell["verdict"]) for cell in self.csv("cells.csv")]
        misled, missed = cells.count((True, "1")), cells.count((False, "0"))
        self.assertEqual((picture.json[0]["passes_but_diverges"], picture.json[0]["fails_but_converges"]),
                         (misled, missed))
        self.assertIn(f"diverge in {misled / 144:.1f}% of the cells", picture.text)

    def test_colours_and_notes_are_those_asked_for(self):
        picture = Picture(self, f"map classical {WINDOW} --grid 20 --no-notes")
        red, green, blue = picture.key("converges")
        self.assertTrue(red < green < blue)
        self.assertNotIn("The equation is", picture.text)

    def test_squaring_is_counted(self):
        window = "map classical --d -1e6:-0.01 --r -1e6:-0.01 --x-scale log --y-scale log --grid 40"
        picture, (plain,) = Picture(self, window), self.json(window, "--max-sweeps", 2000)
        self.assertEqual((picture.json[0]["undecided"], plain["decided_by_leaps"], plain["band"]), (0, 0, 0.01))
        self.assertEqual(picture.json[0]["decided_by_leaps"], plain["undecided"])
        self.assertIn(f"{plain['undecided']} cells were decided by repeated squaring", picture.notes)
        self.assertEqual(picture.at(-3e5, -3e5), picture.key("converges"))

    def test_sweeps_per_digit(self):
        picture = Picture(self, f"map classical {WINDOW} --show sweeps-per-digit --contours 5")
        for d, r in ((-7.3, -3.3), (-1.7, -1.25), (-0.4, -3.3)):
            self.assertIn(picture.at(d, r), picture.shade(-1 / math.log10(classical_rho(d, r))))
        self.assertEqual(picture.at(-4.1, 3.1), picture.key("does not converge"))
        rho = 10**-0.2
        self.assertIn("sweeps per digit = 5", picture.text)
        self.assertIn((244, 244, 244), picture.around(-3, (3 - 8 * rho) / (7 - 8 * rho)))  # its edge, on dark cells

    def test_a_prediction_that_misses_is_shown(self):
        picture = Picture(self, "map classical --problem tracking-nonlinear --dt 0.25 --d -20:30 --r -20:30 --grid 40 "
                          "-o cells.csv")
        cells = [cell for cell in self.csv("cells.csv") if float(cell["rho"]) > 1 and cell["verdict"] == "0"]
        shown = [picture.at(float(cell["d"]), float(cell["r"])) for cell in cells]
        self.assertGreater(shown.count(picture.key("converges, though predicted not")), 0.8 * len(cells) + 10)

    def test_thin_strips_are_explained(self):
        self.assertIn("too thin", Picture(self, "map constant").text)
        self.assertIn("One such strip lies along d = 0", Picture(self, "map constant").notes)
        self.assertNotIn("too thin", Picture(self, "map constant --r -25:2").text)

    def test_other_problems(self):
        picture = Picture(self, f"map classical --problem tracking {WINDOW} --grid 150")
        self.classes(picture, lambda d, r: classical_rho(-d, -r))

    def test_transport(self):
        picture = Picture(self, "transport --theta 0.25 --field w --show compare --grid 80")
        ramp = Picture(self, "transport --theta 0.25 --field u --grid 200")
        for courant, lam in ((0.3, 1.2), (2.5, 0.6), (0.5, -0.6), (0.2, 0.7)):
            factor = transport_factor(0.25, courant, lam)
            self.assertEqual(picture.at(courant, lam), picture.key("seen to grow" if factor > 1 else "seen not to"))
            self.assertIn(ramp.at(courant, lam), ramp.shade(factor * math.exp(lam)))
        stable = sum(transport_factor(0.25, 3 * (i + 0.5) / 80, (j + 0.5) / 20 - 1) < 1
                     for i in range(80) for j in range(80)) / 6400
        self.assertEqual((picture.json[0]["analytic_share"], picture.json[0]["observed_share"]), (stable, stable))

    def test_front_maps(self):
        picture = Picture(self, "pde linear --intervals 50:400 --dt 0.01:0.4 --grid 6 --a -0.1 -o cells.csv")
        self.assertEqual(picture.at(60, 0.015), picture.key("converges"))
        self.assertEqual(picture.at(350, 0.15), picture.key("diverges"))
        verdicts = [cell["verdict"] for cell in self.csv("cells.csv")]
        self.assertEqual(picture.json[0]["observed_share"], verdicts.count("0") / 36)
        picture = Picture(self, "pde constant --intervals 100 --dt 0.2 --show spectrum")
        self.assertIn(picture.at(-12, -1.7), picture.shade(constant_rho(-12, -1.7)))
        for d, r in ((-20, -0.3), (-9, -1), (-9, 0.5)):
            self.assertIn(picture.key("the problem’s frozen"), picture.around(d, r, reach=3))


class Curves(Case):
    def test_largest_step(self):
        picture = Picture(self, "max-dt classical --d -3 --r 1")
        limit = (3 + math.sqrt(33)) / 12
        self.close(picture.json[0]["max_dt"], limit, 1e-8)
        key = picture.key("classical:")
        self.close(float(re.search(r"≤ (0\.\d+)", picture.text)[1]), limit, 1e-5)
        for dt in (0.2, 0.5, 0.65):
            self.assertIn(key, picture.around(dt, classical_rho(-3 * dt, dt)))
        self.assertEqual(picture.at(limit, 1), (255, 255, 255))

    def test_order(self):
        picture = Picture(self, "order classical --sweeps 1")
        for steps in (4, 64, 512):
            error = abs(classical_step(-2 / steps, -1 / steps)**steps - math.exp(-3))
            self.assertIn(picture.key("K = 1"), picture.around(1 / steps, error, reach=1))
        self.assertIn("slopes 1.00", picture.text)

    def test_front_sweeps_and_profile(self):
        picture = Picture(self, "pde constant linear --intervals 200 --dt 0.1 --a -0.1")
        for run, phrase in zip(picture.json, ("constant: converges, rate 0.5 ", "linear: diverges, rate 1.5 ")):
            self.close(run["observed_rate"], run["changes"][-1] / run["changes"][-2], 0.05)
            self.assertIn(picture.key(phrase), picture.around(8, run["changes"][7], reach=1))
        picture = Picture(self, "pde classical --intervals 200 --dt 0.02 --a -2 --r -32 --t-end 1 --sweeps 3 -o y.csv")
        error = max(abs(float(row["y"]) - (math.tanh(14 - 2 * float(row["x"])) + 1) / 2) for row in self.csv("y.csv"))
        self.close(picture.json[0]["front_error"], error, 1e-9)
        self.assertTrue(1e-4 < error < 0.02)
        self.assertIn(picture.key("classical"), picture.around(7, 0.5))
        self.assertIn(picture.key("exact front"), picture.around(7, 0.5))

    def test_transport(self):
        picture = Picture(self, "transport --theta 0 --field w --lambda-dt 0.5 --courant 0:2")
        for courant in (0.3, 1.1, 1.8):
            self.assertIn(picture.key("w"), picture.around(courant, abs(0.5 + cmath.sqrt(-3) * courant), reach=1))


class AtAGlance(Case):
    def test_the_legend_lists_undecided_only_if_a_cell_is(self):
        window = "map classical --d -1e6:-0.01 --r -1e6:-0.01 --x-scale log --y-scale log --grid 40"
        self.assertNotIn("undecided", Picture(self, window).text)
        self.assertIn("diverges undecided", Picture(self, window, "--max-sweeps", 100).text)

    def test_the_subtitle_does_not_repeat_the_title(self):
        self.assertRegex(Picture(self, "map linear", "--title", "Linear forcing").text, "^Linear forcing Δt = 1")
        self.assertRegex(Picture(self, "map linear", "--title", "Mine").text, "^Mine linear forcing, Δt = 1")

    def test_notes_take_two_lines_and_the_file_keeps_the_rest(self):
        picture = Picture(self, "map constant --problem tracking --grid 40")
        top = next(word.top for word in picture.words if word.text == "equation")
        self.assertLess(max(word.bottom for word in picture.words) - top, 21)
        self.assertEqual(("at most 2000 sweeps" in picture.text, "at most 2000 sweeps" in picture.notes), (False, True))

    def test_a_contour_on_dark_cells_has_the_ink_of_its_key_and_a_light_edge(self):
        picture = Picture(self, "map classical --d -3:0 --r -3:0 --show rho --contours 0.37")
        labels = [word for word in picture.words if word.text == "0.37" and word.top < picture.y[0].ticks[0][0]]
        self.assertIn(len(labels), (1, 2))
        inks = set().union(*(picture.around(d / 100,
                                            (0.74 * (1 - d / 100) + d / 100) / (0.74 * (1 - d / 100) - 1 + d / 50))
                             for d in range(-90, -60, 3)))
        self.assertLessEqual({(244, 244, 244), picture.key("ρ = 0.37")}, inks)

    def test_a_neutral_step_has_a_stable_colour(self):
        picture = Picture(self, "map strang --a 0 --d 0 --r 0 --d-im 0:9 --r-im 0:4 --grid 30")
        colours = [picture.at(0.45 + 0.6 * k, 0.2 + 0.26 * k) for k in range(14)]
        self.assertTrue(all(blue > red for red, _, blue in colours))

    def test_strips_beside_a_curved_pole_are_whole(self):
        """Only r dt matters here, so each curve is a hyperbola from edge to edge."""
        self.run_it("map radau3 --sweeps 2 --dt 0.1:2 --r 0.5:30 --d 0 --boundary curves.csv")
        curves = {}
        for line in self.read("curves.csv").decode().split()[1:]:
            dt, r, _, number = map(float, line.split(",")[:4])
            curves.setdefault(number, []).append((dt, r))
        self.assertGreater(len(curves), 2)
        for vertices in curves.values():
            for dt, r in vertices[0], vertices[-1]:
                self.assertTrue(min(abs(dt - 0.1), abs(dt - 2), abs(r - 0.5), abs(r - 30)) < 1e-6, (dt, r))
            products = [dt * r for dt, r in vertices]
            self.assertLess(max(products) / min(products), 1.001)


class Checks(Case):
    def test_steps_are_compared_cell_by_cell(self):
        (result,) = self.json("check lobatto3 --sweeps 3 --grid 20 --d -9:-1 --r -9:-1")
        self.assertEqual((result["agree"], result["passed"]), (400, True))
        self.assertTrue(0 < result["largest_gap"] < 1e-9)
