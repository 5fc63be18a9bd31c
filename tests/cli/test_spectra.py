"""Complex rates, and eigenvalue files as programs write them."""
import cmath
import struct

from picture import Picture
from support import ROOT, Case, classical_rho

VALUES = [-60, -30 + 45j, -1 + 20j]
MATRIX = [[-60, 0, 0, 0, 7], [0, -30, 45, 0, 0], [0, -45, -30, 0, 0], [0, 0, 0, -1, 20], [0, 0, 0, -20, -1]]
ASK = "max-dt lobatto3 --sweeps 4 --d 0 --r 0 --a-spectrum"
HEUN = "max-dt classical --sweeps 2 --d 0 --r 0 --a-spectrum"
AWKWARD = ROOT / "tests" / "data" / "awkward"
FORMS = {
    "numpy savetxt": " (-6.0e+01+0.0e+00j)\n (-3.0e+01+4.5e+01j)\n (-1.0e+00+-2.0e+01j)\n",
    "numpy print": "[-60. +0.j -30.+45.j\n  -1.+20.j]\n",
    "numpy repr": "array([-60. +0.j, -30.+45.j,  -1.+20.j])\n",
    "python list": "[-60, (-30+45j), (-1+20j)]",
    "pandas csv": ",0\n0,(-60+0j)\n1,(-30+45j)\n2,(-1+20j)\n",
    "pandas print": "0   -60.0+ 0.0j\n1   -30.0+45.0j\n2    -1.0+20.0j\ndtype: complex128\n",
    "pandas columns": ",imag,size,real\n0,0,60,-60\n1,45,54,-30\n2,20,20,-1\n",
    "matlab": "ans =\n\n   1.0e+02 *\n\n  -0.6000 + 0.0000i\n  -0.3000 + 0.4500i\n  -0.0100 + 0.2000i\n",
    "matlab row": "  Columns 1 through 2\n -60.0 + 0.0i -30.0 +45.0i\n\n  Column 3\n -1.0 +20.0i\n",
    "matlab csv": "-60+0i,-30+45i,-1+20i\r\n",
    "julia": "3-element Vector{ComplexF64}:\n -60.0 + 0.0im\n -30.0 + 45.0im\n  -1.0 + 20.0im\n",
    "julia row": "ComplexF64[-60.0 + 0.0im, -30.0 + 45.0im, -1.0 + 20.0im]\n",
    "fortran": "  3\n  -0.6000000D+02   0.1000000-100\n  -0.3000000D+02   0.4500000D+02\n  -1.0 20.0\n",
    "fortran pairs": " (  -60.000    ,  0.0000    ) (  -30.000    ,  45.000    )\n ( -1.0000    ,  20.000    )\n",
    "fortran numbered": "1 -60.0 0.0\n2 -30.0 45.0\n3 -1.0 20.0\n",
    "c++": "(-60,0)\n(-30,45)\n(-1,20)\n",
    "petsc": "Vec Object: 2 MPI processes\n  type: mpi\nProcess [0]\n-60.\n-30. + 45. i\nProcess [1]\n-1. - 20. i\n",
    "header": "real (1/s),imaginary (1/s)\n-60,0\n-30,45\n-1,20\n",
    "no header": "-60,0\n-30,45\n-1,20\n",
    "swapped": "# Im(λ) Re(λ)\n0 -60\n45 -30\n20 -1\n",
    "spreadsheet": "\ufeffRe;Im\r\n−60,0;0\r\n−30,0;45,0\r\n;\r\n−1;20\r\n".encode("utf-16-le"),
    "decimal commas": "-60,0+0,0i\n-30,0+45,0i\n-1,0+20,0i\n",
    "sparse": "%%MatrixMarket matrix coordinate real general\n% note\n5 5 10\n" + "".join(
        f"{i + 1} {j + 1} {value}\n" for i, row in enumerate(MATRIX) for j, value in enumerate(row) if value),
    "dense": "%%MatrixMarket matrix array complex general\n3 1\n-60 0\n-30 45\n-1 20\n",
}


def npy(kind, shape, values, fortran=False):
    header = repr({"descr": kind, "fortran_order": fortran, "shape": shape}).encode() + b"\n"
    code = {"f2": "e", "f4": "f", "f8": "d", "c8": "f", "c16": "d", "i2": "h", "i8": "q"}[kind[1:]]
    numbers = [part for value in values for part in (value.real, value.imag)] if kind[1] == "c" else values
    return b"\x93NUMPY\1\0" + struct.pack("<H", len(header)) + header + struct.pack(
        f"{kind[0]}{len(numbers)}{code}", *numbers)


class Files(Case):
    def test_every_form_gives_the_same_step(self):
        flat = sum(MATRIX, [])
        arrays = [npy("<c16", (3,), VALUES), npy(">c8", (1, 3), VALUES), npy(">f8", (5, 5), flat),
                  npy("<f2", (5, 5), flat, True), npy(">i2", (5, 5), flat), npy("<c8", (5, 5), flat),
                  npy("<f4", (3, 2), [-60, -30, -1, 0, 45, 20], True), npy("<i8", (3, 2), [-60, 0, -30, 45, -1, 20])]
        for name, content in [*FORMS.items(), *enumerate(arrays)]:
            with self.subTest(name):
                self.write("file", content)
                self.close(self.json(ASK, "file")[0]["max_dt"], 0.0464174, 2e-6)
                found = {(round(row["a"], 6), round(abs(row["a_im"]), 6))
                         for row in self.json("point classical --d 0 --r 0 --a-spectrum file")}
                self.assertEqual(found, {(value.real, value.imag) for value in VALUES})

    def test_symmetries(self):
        for kind, entries, want in (("real symmetric", "-2\n1\n-2\n", {-1, -3}),
                                    ("real skew-symmetric", "2\n", {2j, -2j}),
                                    ("complex hermitian", "1 0\n0 2\n1 0\n", {3, -1})):
            self.write("m.mtx", f"%%MatrixMarket matrix array {kind}\n2 2\n{entries}")
            rows = self.json("point classical --d 0 --r-spectrum m.mtx")
            self.assertEqual({complex(round(row["r"], 9), round(row["r_im"], 9)) for row in rows}, want)

    def test_what_is_unclear_is_refused(self):
        for content, words in (("-1 -2 -3\n", "ambiguous"), ("-1 2\n", "ambiguous"),
                               ("lambda\n-1,5\n-2,5\n", "decimal"),
                               ("0,1\n-1.5,2.5\n-2.0,0.0\n", "pandas"), ("abs,phase\n1,2\n3,4\n", "phase"),
                               ("d,r\n-1,2\n-3,4\n", "--points"), ("-1.5\n...\n-2.5\n", ":2: the list was shortened"),
                               ("about -1.5\n-2.5\n", ":1:"), ("~-1e3\n-2.5\n", ":1:"),
                               ("nan\n-1.5\n", ":1:"), ("-1.5 2\n-1.5\n", ":2:"), ("title\n", "no numbers"),
                               *((f"Re,Im\n{first}\n-3,4.5\n", "file:")
                                 for first in ("n/a,2", ",2.5", "about -1,2", "-1.5,", "１.５,２", "n/a 2", "2,n/a")),
                               ("-1+2i\n1e31+0i\n", ":2:"), ("Re,Im\n1,2\n,3\n", ":3:"),
                               ("%%MatrixMarket matrix coordinate pattern general\n1 1 1\n1 1\n", "pattern"),
                               ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1\n", "ends after 1"),
                               ("%%MatrixMarket matrix coordinate real general\n9999 9999 0\n", "limit"),
                               (npy("<f8", (3,), [0] * 2), "cut short"),
                               (npy("<f8", (1,), [float("nan")]), "finite"), (b"PK\3\4....", "damaged")):
            with self.subTest(content):
                self.write("file", content)
                self.refused(ASK + " file", "file", words)

    def test_an_index_or_a_name_is_no_eigenvalue(self):
        files = [(AWKWARD / name).read_bytes() for name in (
            "r-print.txt", "indexed.txt", "mode-column.csv", "sorted-series.txt", "numpy2-list.txt", "upper.mtx")]
        for content in files + ["[1] -0.5 -40.0\n[3] -2500.0\n", "ev(1) = -0.5\nev(2) = -2500\n",
                                "x lambda\n0.5 -2500\n",
                                "e = array([  -40.,\n  -2500.], dtype=float32)\n", "[-40; -2500]\n",
                                "7   -2500.0\nName: e, dtype: float64\n", "eigenvalue\tcell\n-2500\t17\n-1\t40\n",
                                "1   -2500.0+0.0j\n0   -40.0+0.0j\n",
                                "[np.complex128(-2500+0j), np.complex128(-1+1j)]"]:
            with self.subTest(content):
                self.write("file", content)
                self.close(self.json(HEUN, "file")[0]["max_dt"], 0.0008, 1e-5)

    def test_all_of_a_line_is_understood_or_it_is_refused(self):
        files = [(AWKWARD / name).read_bytes() for name in ("eig-pair.txt", "overflowed.txt", "two-variables.txt")]
        for content in files + ["[-1. -2.] -2500.\n", "[-1. -2.]\n-2500.\n", "[-1. -2.\n", "[1] -1.0\n[3] -2.0\n",
                                "a[0] = -1.5\nb[0] = -2.5\n", "l.5e3\n-1.5\n", "?\n-1.5\n", "2500 1/s\n-1.5\n",
                                "x = [-1.5 -2.5] * 1e3\n", "pressure,eigenvalue\n1.5,-2.5\n2.5,-3.5\n3.5,-1\n",
                                "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n"]:
            with self.subTest(content):
                self.write("file", content)
                self.refused(HEUN + " file", "file")

    def test_an_ambiguous_shape_warns_unless_it_is_a_conjugate_pair(self):
        for content, contents, warns in (("-40 0\n-2400 -2500\n", "2 eigenvalues, complex", True),
                                         ("-4.0 3.0\n-4.0 -3.0\n", "Re = -4, Im from -3 to 3", False),
                                         (npy("<f8", (2, 2), [-4, 3, -4, -3]), "Re = -4, Im from -3 to 3", False),
                                         (npy("<f8", (2, 2), [-4, 0, 1, -3]), "a 2 x 2 matrix", True),
                                         (npy("<f8", (1, 2), [-4, -3]), "2 eigenvalues, real", True)):
            with self.subTest(content):
                self.write("file", content)
                result = self.run_it(HEUN, "file")
                self.assertIn(contents, result.stdout)
                self.assertEqual("warning" in result.stderr, warns)

    def test_every_report_says_what_was_read(self):
        self.write("r.txt", "-2500\n-40\n-0.5\n")
        self.write("p.csv", "d,r\n-1,-2\n-3,-2\n")
        for ask in "max-dt radau2", "point radau2", "design --nodes radau1", "map radau2 --grid 8 -o f.csv":
            for more, name, contents in (("--d 0 --r-spectrum", "r.txt", "3 eigenvalues, real, from -2500 to -0.5"),
                                         ("--points", "p.csv", "2 points, d from -3 to -1, r = -2")):
                with self.subTest(ask + more):
                    self.assertIn(f"Read {name}: {contents}.\n", self.run_it(f"{ask} {more}", name).stdout)
                    answer = self.json(f"{ask} {more}", name)
                    (reading,) = (answer[0] if isinstance(answer, list) else answer)["read"]
                    self.assertEqual((reading["file"], reading["contents"]), (name, contents))

    def test_a_point_list_follows_the_same_rule(self):
        for content in "0,1\n-1.5,-2.5\n", "******** ********\n-1.5 -2.5\n", "-400 ********\n-1.5 -2.5\n":
            self.write("file", content)
            self.refused("max-dt radau2 --points file", "file:1:")

    def test_a_spectrum_is_no_point_list(self):
        for content in (FORMS["header"], FORMS["c++"], FORMS["pandas csv"], FORMS["dense"], npy("<c16", (3,), VALUES)):
            self.write("file", content)
            self.refused("max-dt lobatto3 --points file", "--r-spectrum")


class Answers(Case):
    def test_complex_rates(self):
        self.write("list.csv", "d,r,r_im\n0,-1,300\n")
        self.write("pandas.csv", ",d,r\n0,0.0,(-1+300j)\n")
        for answer in (self.json("point lobatto3 --dt 0.1 --d 0 --r -1+300i"),
                       self.json("point lobatto3 --dt 0.1 --d 0 --r -1 --r-im 300"),
                       self.json("point lobatto3 --dt 0.1 --points list.csv")[0],
                       self.json("point lobatto3 --dt 0.1 --points pandas.csv")[0]):
            self.close(answer["rho"], 0.505742, 1e-6)
            self.assertEqual((answer["r_im"], answer["verdict"]), (300, "converges"))
        self.close(self.json("point radau3 --a-im 1 --d 10i --r 0")["rho"], 0.470539, 0, 5e-7)
        self.assertTrue(self.json("check cubic radau3 --d -3+2j --r -9:3 --r-im -9:9 --grid 40")[0]["passed"])
        self.close(self.json("order radau2 --d -1+3i --r 2i --sweeps limit")[0]["series"][0]["order"], 3, 0.02)
        self.refused("point radau3 --d 1+2i --d-im 1 --r 0", "--d-im", "one place")
        self.refused("point radau3 --d 2i --r 0 --problem bistable", "real equation")
        self.refused("max-dt radau3 --d 0:2i --r 0", "--d", "complex")

    def test_the_limiting_eigenvalues_are_named(self):
        self.write("d.txt", "-5.0\n-400.0\n")
        self.write("r.txt", "# rates\n-1.0\n15.0\n2.0\n")
        (answer,) = self.json("max-dt constant --d-spectrum d.txt --r-spectrum r.txt")
        self.close(answer["max_dt"], 0.156558, 5e-6)
        self.assertEqual([answer["limiting_point"][key]["line"] for key in ("d_spectrum", "r_spectrum")], [2, 3])
        self.assertIn("r is on line 3 of r.txt", self.run_it("max-dt constant --d -400:0 --r-spectrum r.txt").stdout)
        self.refused("max-dt constant --d 0 --r 1 --r-spectrum r.txt", "--r", "spectrum")

    def test_a_round_off_zero_is_pointed_out(self):
        self.write("r.txt", "-3e9\n3e-6\n")
        self.assertIn("round-off", self.run_it("max-dt classical --d 0 --r-spectrum r.txt").stdout)
        self.assertFalse(self.json("max-dt classical --d 1 --r-spectrum r.txt")[0]["roundoff_limited"])

    def test_a_cfl_limit(self):
        """Two sweeps are Heun's method, which on the negative real axis is stable up to 2."""
        self.close(self.json("max-dt classical --sweeps 2 --d 0 --r 0 --a -50:0")[0]["max_dt"], 0.04, 1e-5)
        edge, whole = (self.json("max-dt lobatto3 --sweeps 3 --d 0 --r 0 --a-im", text)[0] for text in ("7", "-7:7"))
        self.close(whole["max_dt"], edge["max_dt"], 1e-6)


class Figures(Case):
    def test_a_complex_plane(self):
        self.write("r.txt", "-4+2i\n-4-2i\n")
        picture = Picture(self, "map classical --d 0 --r -6:6 --r-im -3:5 --r-spectrum r.txt --size 7x5in")
        self.close(picture.x[0].place(1) - picture.x[0].place(0), picture.y[0].place(0) - picture.y[0].place(1), 0.01)
        for r in (-2 + 1j, 1.3 + 0.3j, 1.3 + 1j, 3 + 4j):
            self.assertEqual(picture.at(r.real, r.imag),
                             picture.key("converges" if classical_rho(0, r) < 1 else "diverges"))
        self.assertEqual((picture.at(1, 0), picture.at(1, 0.3)), ((0, 0, 0), picture.key("diverges")))
        self.assertEqual({picture.at(-4, 2), picture.at(-4, -2)}, {(255, 255, 255)})

    def test_a_spectrum_frames_its_map_and_is_scaled(self):
        self.write("r.txt", "-40+20i\n8+0i\n")
        picture = Picture(self, "map classical --r-spectrum r.txt --dt 0.1 --scaled --grid 60")
        self.assertEqual(picture.at(-4, 2), (255, 255, 255))

    def test_one_region_holds_a_spectrum_at_each_step(self):
        self.write("r.txt", "-40+20i\n-10+5i\n")  # the second, at the largest step, lies under the first at the least
        steps = "compare classical --r -50:30 --r-im -30:30 --dt 0.025,0.1,0.05 --scaled --layout overlay --grid 200"
        picture = Picture(self, steps, "--r-spectrum", "r.txt")
        marks = {picture.at(-40 * dt, 20 * dt): dt for dt in (0.05, 0.1, 0.025)}
        self.assertEqual(len(marks), 3)
        for colour, dt in marks.items():
            self.assertEqual(colour, picture.key(f"eigenvalue at Δt = {dt}"))
        for r in (-2 - 1j, 1.3 + 0.3j, 1.3 + 1j):
            self.assertEqual(picture.at(r.real, r.imag),
                             picture.key("converges" if classical_rho(0, r) < 1 else "does not converge"))
        self.refused(f"{steps} -o f.png", "--layout", "coincide")
        self.refused(f"{steps} --r-spectrum r.txt --d -1 -o f.png", "--layout", "d is not 0")

    def test_order_star(self):
        picture = Picture(self, "map classical --d 0 --r -4:4 --r-im -4:4 --show order-star --sweeps 1")
        for r in (-0.5 + 0.1j, 0.3 + 1j, 0.6 + 0.3j, -0.5 - 1.8j):
            self.assertIn(picture.at(r.real, r.imag), picture.shade(abs(1 / (1 - r) / cmath.exp(r))))
