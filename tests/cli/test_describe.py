"""The figures that papers quote, against exact arithmetic, and the files that hold them."""
import math
from fractions import Fraction

from support import Case


def imaginary_interval(a, b):
    """From the polynomial of an explicit table. A coefficient is rounding if it is 1e-13 of the terms in it."""
    stage, factor = [Fraction(1)] * len(b), [Fraction(1)]
    while any(stage):
        factor.append(sum(Fraction(weight) * y for weight, y in zip(b, stage)))
        stage = [sum(Fraction(entry) * y for entry, y in zip(row, stage) if entry) for row in a]
    series = []
    for k in range(1, len(factor)):
        terms = [(-1) ** (k + j) * factor[j] * factor[2 * k - j] for j in range(len(factor))
                 if 0 <= 2 * k - j < len(factor)]
        series.append(float(sum(terms)) if abs(sum(terms)) > 1e-13 * sum(map(abs, terms)) else 0)

    def grows(x):
        return sum(c * x ** (2 * k) for k, c in enumerate(series)) > 0

    high = next(k / 200 for k in range(1, 4000) if grows(k / 200))
    low = high - 1 / 200
    for _ in range(40):
        low, high = (low, (low + high) / 2) if grows((low + high) / 2) else ((low + high) / 2, high)
    return low


class Describe(Case):
    def test_the_published_imaginary_intervals(self):
        for asked, want in [("classical", 0), ("lie", 0), ("strang", 0), ("ars222", 0), ("pelelmex", 0), ("radau3", 0),
                            ("radau3 --sweeps 4", 3.011626), ("ark548", 0.794842), ("rk4", math.sqrt(8)),
                            ("ark548 --margin 1e-6", 0.804279), ("classical --margin 1e-6", 0.0531829)]:
            self.close(self.json("describe " + asked)[0]["imaginary_interval"], want, 2e-6)

    def test_imaginary_intervals_against_exact_arithmetic(self):
        cases = self.json("describe misdcq --nodes radau2,lobatto3,gauss3,radau4 --sweeps 1,2,3,4,5,6,7,8")
        cases += self.json("describe misdcq --nodes gauss4,lobatto5 --sweeps order")
        for case in cases:
            with self.subTest(scheme=case["scheme"], sweeps=case["sweeps"]):
                self.close(case["imaginary_interval"], imaginary_interval(case["A_a"], case["b_a"]), 1e-6)
        self.assertTrue(8 < sum(case["imaginary_interval"] == 0 for case in cases) < len(cases) - 8)

    def test_the_fixed_point(self):
        cases = self.json("describe radau3 lobatto3 --sweeps limit -o card.png")
        keys = "order", "stages", "diffusion_solves", "imaginary_interval", "angle_d"
        self.assertEqual([[case[key] for key in keys] for case in cases],
                         [[5, None, None, None, 90], [4, None, None, None, 90]])
        self.assertEqual([round(case["stiff_limit_d"], 6) for case in cases], [0, 1])
        self.refused("describe radau3 --sweeps limit -o a.ini", "count of sweeps")

    def test_tables(self):
        self.write("s.ini", "[scheme my_own]\nsweep = misdc\nnodes = lobatto3\n")
        cases = self.json("describe my_own rk4 --schemes s.ini -o a.csv a.tex")
        for case, row in zip(cases, self.csv("a.csv"), strict=True):
            self.assertEqual(row.pop("scheme"), case["scheme"])
            self.assertEqual({key: float(x) if math.isfinite(float(x)) else None for key, x in row.items()},
                             {key: case[key] for key in row})
        lines = self.read("a.tex").decode().splitlines()
        self.assertEqual(lines[-4:], [
            r"my\_own & $4$ & $4$ & $17$ & $8 + 8 + 0$ & $2.81079$ & $2.79053$ & $89.911$ & $89.911$ & $0.688079$ & "
            r"$0.688079$ \\",
            r"rk4 & -- & $4$ & $4$ & $0 + 0 + 0$ & $2.78529$ & $2.82843$ & -- & -- & $\infty$ & $\infty$ \\",
            r"\hline", r"\end{tabular}"])
