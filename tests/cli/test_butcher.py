"""Butcher tables as people keep them."""
import math

from support import DATA, Case

TABLES = DATA / "tables"
FIGURES = "order", "real_interval", "imaginary_interval", "angle_d", "stiff_limit_d"
SSP3 = "b = 1/6, 1/6, 2/3"
ASK = "describe t --schemes t.ini"


class Butcher(Case):
    def define(self, keys):
        self.write("t.ini", f"[scheme t]\n{keys}\n")

    def test_real_files(self):
        def figures(ask, *more):
            (case,) = self.json(f"describe {ask}", *more)
            return [case[key] and round(case[key], 4) for key in FIGURES]
        for name, want in (*((f"table-{name}", [3, 2.5127, 1.7321, None, None])
                             for name in ("on-several-lines", "with-c", "A-b")),
                           ("table-without-spaces", [2, 2, 0, None, None]), ("table-with-sqrt", figures("ars222")),
                           ("kvaerno4-implicit-only", [4, None, None, 90, 0.7175]),
                           ("ars343-six-digits", [3, 2.7853, 2.8284, 90, 0])):
            with self.subTest(name):
                self.assertEqual(figures("t --schemes", TABLES / f"{name}.ini"), want)

    def test_every_layout_is_the_same_table(self):
        for table in ("0 | 1, 0 | 1/4, 1/4, 0", "1 | 1//4, 1//4", "0 | 1 | 0.25, 0.25", "[[], [1], [0.25,0.25]]",
                      "1 |\u00a0“0.25”,\u2009“0.25”",
                      "[0 0 0 ; 1 0 0; 1/4 1/4 0]; # MATLAB", "[0 0 0\n 1 0 0  # second\n\n .25 .25 0]",
                      "\n  0 0 0\n  1 0 0\n  1/4 1/4 0", "0,0,0 |\n1,0,0 |\n1/4,\n1/4,0",
                      "((0,0,0), (1,0,0), (.25,.25,0))", "np.array([[0., 0., 0.],\n[1., 0.,\n 0.],\n[0.25, 0.25, 0.]])",
                      "[\n[0, 0, 0],\n[sqrt(1), 0, 0],\n[2^-2, (3 - 1)/8, 0],\n]", "[1; 1 - 3/4 -(1 -2)*2**-2]"):
            with self.subTest(table):
                self.define(f"A = {table}\nb = [1/6,1/6,\n2/3]\nc = 0 1 1/2\n[scheme next]\nnodes = radau2")
                (case,) = self.json(ASK)
                self.assertEqual([case[key] for key in ("A_a", "A_r", "b_d")],
                                 [[[0, 0, 0], [1, 0, 0], [0.25, 0.25, 0]]] * 2 + [[1 / 6, 1 / 6, 2 / 3]])

    def test_expressions(self):
        for text, value in (("1-sqrt(2)/2", 1 - math.sqrt(2) / 2), ("-2^2", -4), ("2^3^2", 512), ("1/2/4", 0.125),
                            ("1-2-3", -4), ("(3+np.sqrt(3))/6", (3 + math.sqrt(3)) / 6), ("−1.5d-1*2", -0.3)):
            self.define(f"A = {text}\nb = 1")
            self.assertEqual(self.json(ASK)[0]["A_d"], [[value]])

    def test_what_is_wrong_names_its_line(self):
        for keys, line, words in (
                (f"A = 1 | 1/4, 1/4\n{SSP3}\nc = 0, 1, 1/3", 4, "row 3 of A sums to 0.5"),
                (f"A = [[0, 0, 0],\n\n[1, 0],\n[1/4, 1/4, 0]]\n{SSP3}", 4, "ragged"),
                (f"A = [[0, 0, 0],\n[1, 0, 0],\n[1/4, gamma, 0]]\n{SSP3}", 4, "'gamma, 0]]'"),
                (f"A = [[0, 0, 0],\n[1, 0, 0],\n{SSP3}", 3, "not closed"),
                ("A = 0 | 0,5\nb = 0, 1", 2, "decimal comma"),
                ("A = sqrt(-1)\nb = 1", 2, "'sqrt(-1)'"), ("A = 2sqrt(2)\nb = 1", 2, "product"),
                ("A = 0,,0\nb = 1", 2, "missing"), ("A = 0", 2, "b is missing"), ("A = 0\nb = 1\nA_d = 1", 2, "A_a"),
                (f"A = {'(' * 5000}1{')' * 5000}\nb = 1", 2, "nested"), (f"A = {'2^' * 5000}1\nb = 1", 2, "nested")):
            with self.subTest(keys[:60]):
                self.define(keys)
                self.refused(ASK, f"t.ini:{line}:", words)

    def test_an_implicit_table_alone_takes_no_advection(self):
        matrix = self.save("a.npy", [[-1.0]])
        for keys in "A = 1\nb = 1", "A_d = 1\nb_d = 1", "A_r = 1\nb_r = 1":
            self.define(keys)
            got = self.json("point t --schemes t.ini --d -1 --r -2")
            self.assertEqual((got["amplification"], got["observed_amplification"]), (0.25, 0.25))
        for ask in ("point --d 0 --r 0 --a-im 1", "max-dt --d -1 --r 0 --a -1:0", "map --a 1 --grid 4 --json",
                    f"max-dt --d 0 --r 0 --a-matrix {matrix}", "max-dt --dx 1 --velocity 1 --r 0",
                    "point --courant 1 --wavenumber 1 --r 0", "map --d 0 --r 0 --a -2:0 --a-im -1:1 --json",
                    "order --a 1", "pde --a 1 --intervals 20 --dt 0.1"):
            with self.subTest(ask):
                self.refused(f"{ask} --scheme t --schemes t.ini", "no advection")
        self.run_it(f"{ASK} --name t -o again.ini card.svg")
        self.assertEqual(self.json("describe t --schemes again.ini"), self.json(ASK))

    def test_the_order_is_judged_to_the_digits_given(self):
        rk4 = "A = 0.5 | 0, 0.5 | 0, 0, {}\nb = {}"
        for keys, order, remark in (
                (rk4.format(1, "1/6, 1/3, 1/3, 1/6"), 4, None),
                (rk4.format(1, "0.1667, 0.3333, 0.3333, 0.1667"), 4, "order 4 to the digits given"),
                (rk4.format(1, "0.166667, 0.333433, 0.333233, 0.166667"), 2,
                 "short of order 3 by little: b . A c = 1/6 is off by -2.5e-05"),
                ("A_a = 1/2\nb_a = 0, 1\nA_d = 0 | 0, 501/1000\nb_d = 0, 1", 1, "b_a . c_d = 1/2 is off by 0.001")):
            with self.subTest(keys):
                self.define(keys)
                self.assertEqual(self.json(ASK)[0]["order"], order)
                warning = self.run_it(ASK).stderr
                self.assertIn(remark, warning) if remark else self.assertEqual(warning, "")
