"""Titles, headers, indices and names in tables of numbers, and files that have a structure of their own."""
import itertools
import struct

from support import DATA, Case

MISREAD = DATA / "misread"
NAMES = ["H2", "O2", "OH"]
J = [[-2000.0, 500.0, 0.0], [300.0, -900.0, 40.0], [0.0, 25.0, -60.0]]
NU = [1e-4, 2e-5, 3e-5]
ROWS = "-2000 500 0\n300 -900 40\n0 25 -60\n"
MATRIX, SPECTRUM = "max-dt rk4 --d 0 --r-matrix", "max-dt rk4 --d 0 --r-spectrum"
GRID = "point classical --dt 0.001 --dx 1e-3 --wavenumber 2 --r-matrix"


def named(matrix, rows, columns, names=NAMES, delimiter=","):
    lines = [[""] + [names[j] for j in columns]] + [[names[i]] + [str(matrix[i][j]) for j in columns] for i in rows]
    return "".join(delimiter.join(line) + "\n" for line in lines)


class RealFiles(Case):
    def test_each_gives_its_step(self):
        grid = f"max-dt rk4 --r-matrix {MISREAD / 'J-named.csv'} --dx"
        for ask, name, step in (
                (SPECTRUM, "octave-named-j.txt", 0.0573209), (SPECTRUM, "matlab-rows-in-brackets.m", 0.00815794),
                (MATRIX, "matlab-rows-in-brackets.m", 0.00815794), (MATRIX, "triplets-three-entries.csv", 0.00139265),
                (SPECTRUM, "triplets-three-entries.csv", 0.00139265),
                (MATRIX, "petsc-matrix-and-two-vectors.dat", 0.000556827),
                *((ask, name, 0.00131213) for ask in (MATRIX, SPECTRUM) for name in (
                    "scale-on-name-line.txt", "rows-in-other-order.csv", "named-matrix-printout.txt",
                    "matlab-v4-sparse.mat", "petsc-matrix-and-vector.dat")),
                (f"{grid} 1e-3 --diffusivity", "diffusivities-other-order.csv", 0.00111466),
                (f"{grid} 1e-4 --diffusivity", "diffusivities-pandas-header.csv", 1.37885e-5),
                (f"{grid} 1e-4 --diffusivity", "diffusivities-by-species.csv", 6.63094e-5)):
            with self.subTest((ask, name)):
                self.close(self.json(ask, MISREAD / name)[0]["max_dt"], step, 1e-5)

    def test_a_refusal_says_what_the_file_is(self):
        for name, words in (("triplets.txt", ["triplets", "i,j,value"]), ("jacobian.h5", ["HDF5", "numpy.save"]),
                            ("mathematica-rows.txt", ["Mathematica", "CSV"])):
            for ask in MATRIX, SPECTRUM:
                self.refused(ask, name, *words, more=[MISREAD / name])
        self.refused(SPECTRUM, "empty-first-cell.csv:2:", more=[MISREAD / "empty-first-cell.csv"])
        self.refused(f"{GRID} {MISREAD / 'J-named.csv'} --diffusivity", "'OH'", "no partner",
                     more=[MISREAD / "diffusivities-with-T-column.csv"])
        for content, word in (("  (0, 0)\t-2000.0\n  (1, 1)\t-900.0\n", "sparse"), ("(1,1) -2\n(2,2) -9\n", "sparse"),
                              ("3×3 SparseMatrixCSC{Float64, Int64} with 1 stored entry:\n", "sparse"),
                              (b"Octave-1-L\0\1\0\0\0J", "save -text")):
            self.write("file", content)
            for ask in MATRIX, SPECTRUM, "point classical --points":
                self.refused(f"{ask} file", word)

    def test_what_a_file_cannot_tell_gets_a_warning(self):
        self.write("three.txt", "1 1 -2000\n2 2 -900\n3 3 -60\n")
        self.write("lines.txt", "[-2. -1.\n -3. -4.]\n")
        for ask, path, word in ((MATRIX, MISREAD / "petsc-one-triangle.dat", "SBAIJ"),
                                (MATRIX, "three.txt", "triplets"),
                                (SPECTRUM, MISREAD / "two-jacobians-stacked.npy", "all 3 columns"),
                                (SPECTRUM, "lines.txt", "one list")):
            self.assertIn(word, self.run_it(ask, path).stderr)
        self.assertEqual(self.run_it(MATRIX, MISREAD / "petsc-matrix-and-vector.dat").stderr, "")

    def test_octave_has_variables_only_outside_structs_and_cells(self):
        path = MISREAD / "octave-struct.txt"
        self.close(self.json(SPECTRUM, f"{path}:J")[0]["max_dt"], 0.0634155, 1e-5)
        self.refused(SPECTRUM, "choose from 's', 'J', 'c'\n", more=[f"{path}:K"])
        self.refused(SPECTRUM, "not a plain array", more=[f"{path}:s"])
        self.write("cut.txt", (MISREAD / "octave-named-j.txt").read_text().replace(" -4 7\n", ""))
        self.refused(f"{SPECTRUM} cut.txt", "6 numbers", "promises 8")

    def test_petsc_with_several_objects(self):
        matrix = struct.pack(">4i4d", 1211216, 2, 2, -1, -3, 1, 0, -2)
        complex_matrix = struct.pack(">4i8d", 1211216, 2, 2, -1, -3, 0, 1, 0, 0, 0, -2, 1)
        vector = struct.pack(">2i2d", 1211214, 2, 5, 6)
        for content, kind in (vector + matrix, "real"), (complex_matrix + vector + bytes(16), "complex"):
            self.write("file", content)
            self.assertIn(f"a {kind} 2 x 2 matrix", self.run_it(MATRIX, "file").stdout)
        for content, words in (matrix + matrix, "2 matrices"), (vector + vector, "2 vectors"):
            self.write("file", content)
            self.refused(f"{MATRIX} file", words)


class Tables(Case):
    def contents(self, content):
        self.write("file", content)
        return self.json(SPECTRUM, "file")[0]["read"][0]["contents"]

    def test_a_number_that_could_scale_or_be_data_is_no_title(self):
        for title in ("J x 1e3", "J (×10^3)", "in units of 1000/s", "scaled by 2.5", "J times 1000", "J [1e3/s]",
                      "first row: -5 3 0", "lambda = -2500"):
            with self.subTest(title):
                self.write("file", f"{title}\n{ROWS}")
                self.refused(f"{MATRIX} file", "file:1:", title)
        self.write("file", "d (1e3/s),r (1/s)\n-1,-2\n")
        self.refused("point classical --points file", "file:1:", "factor")
        for title in "Flame, run 7", "T = 300 K", "a 100 x 100 grid", "dt = 1e-3", "# times 1000", "3", "*** run 2 ***":
            with self.subTest(title):
                self.assertEqual(self.contents(f"{title}\n{ROWS}"), self.contents(ROWS))

    def test_an_empty_cell_makes_no_index(self):
        for header, delimiter in itertools.product(("", "Re Im\n", "p,q\n", "# note\n"), ",\t"):
            with self.subTest((header, delimiter)):
                self.write("file", (header + ",0\n-310.25,2450.5\n-12.75,0\n").replace(",", delimiter))
                self.refused(f"{SPECTRUM} file", "file:")

    def test_a_word_of_a_title_makes_no_index(self):
        for title, rows in (("J =", "1.5 50\n0.5 7\n2.5 0\n"), ("# name: J", "1.5 50\n0.5 7\n2.5 0\n"),
                            ("step 100", "1.5 50\n0.5 7\n2.5 0\n"), ("cell eigenvalues", "-1 50\n-3 0\n-4 7\n")):
            with self.subTest(title):
                self.assertEqual(self.contents(f"{title}\n{rows}"), self.contents(rows))

    def test_damaged_numbers_are_no_names(self):
        for damaged in "310.25-", "~5", "３１０", "-1.5 1/s":
            self.write("file", f"p,q\n{damaged},2450\n{damaged},7\n{damaged},0\n")
            self.refused(f"{SPECTRUM} file", "file:")

    def test_names_that_fit_only_some_rows(self):
        for content in "i j\n1 2 3\n4 5\n", "[1] 5\nd,r\n1,2\n", "d r\nColumns 1 through 2\n1 2\n":
            self.write("file", content)
            for ask in MATRIX, "point classical --points":
                self.refused(f"{ask} file", "file")
        self.write("file", "i j\n1 2 3\n4 5\n")
        self.refused(f"{SPECTRUM} file", "file:3:")

    def test_a_printout_that_says_it_is_a_matrix_is_one(self):
        for content in ("2×2 Matrix{Float64}:\n -4.0 1.0\n 2.0 -3.0\n", "[[-4. 1.]\n [ 2. -3.]]\n",
                        "J = [-4 1\n 2 -3];\n", ",A,B\nB,2,-3\nA,-4,1\n",
                        "row col data\n0 0 -4\n0 1 1\n1 0 2\n1 1 -3\n",
                        "# name: J\n# type: matrix\n# rows: 2\n# columns: 2\n -4 1\n 2 -3\n"):
            with self.subTest(content):
                self.assertEqual(self.contents(content), "a 2 x 2 matrix with 2 eigenvalues, real, from -5 to -2")
        self.assertIn("Re = -4, Im from -3 to 3", self.contents("[[-4. 3.]\n [-4. -3.]]\n"))
        self.assertIn("4 eigenvalues", self.contents("x = [-4, -1,\n -2, -3];\n"))

    def test_numbers_in_the_first_row_are_names_only_where_the_rest_shows_it(self):
        for content, matrix in (("0,1\n-2.5,-0.5\n", [[0, 1], [-2.5, -0.5]]), ("0,1\n-4,1\n2,-3\n", [[-4, 1], [2, -3]]),
                                (",0,1\n1,2,-3\n0,-4,1\n", [[-4, 1], [2, -3]])):
            self.write("file", content)
            ask = f"point classical --dt 0.1 --d-matrix {self.save('d.npy', [[-1, 5], [0, -9]])} --r-matrix"
            self.assertEqual(self.json(ask, "file")["rho"], self.json(ask, self.save("r.npy", matrix))["rho"])


class Names(Case):
    def rho(self, matrix, diffusivities):
        self.write("J.csv", matrix)
        self.write("nu.csv", diffusivities)
        return self.json(f"{GRID} J.csv --diffusivity nu.csv")["rho"]

    def test_any_order_gives_the_same(self):
        want = self.rho(ROWS, "1e-4 2e-5 3e-5\n")
        self.assertNotAlmostEqual(self.rho(ROWS, "2e-5 3e-5 1e-4\n"), want, 4)
        orders = list(itertools.permutations(range(3)))
        for k, (rows, order) in enumerate(itertools.product(orders, orders)):
            form = ["{}", "D_{}", "D({})", "{} (m2/s)", "mix_diff_coeffs_{}"][k % 5]
            pairs = [(form.format(NAMES[i].lower() if k % 2 else NAMES[i]), str(NU[i])) for i in order]
            lines = zip(*pairs) if k % 3 else [("species", "D"), *pairs]
            diffusivities = "".join(",".join(line) + "\n" for line in lines)
            with self.subTest(diffusivities):
                matrix = named(J, rows, orders[k % 4], delimiter=", \t;"[k % 4])
                self.close(self.rho(matrix, diffusivities), want, 1e-12)
        for diffusivities in ("# OH H2 O2\n3e-5 1e-4 2e-5\n", "OH 3e-5\nH2 1e-4\nO2 2e-5\n",
                              "V1,V2,V3\n1e-4,2e-5,3e-5\n", "# from the mechanism\n1e-4 2e-5 3e-5\n",
                              ",OH,H2,O2\n0,3e-5,1e-4,2e-5\n", "D,species\n3e-5,OH\n1e-4,H2\n2e-5,O2\n",
                              named([[NU[i] * (i == j) for j in range(3)] for i in range(3)], (2, 0, 1), (1, 0, 2))):
            with self.subTest(diffusivities):
                self.close(self.rho(named(J, range(3), range(3)), diffusivities), want, 1e-12)
        self.close(self.rho(f"# Jacobian of flame\n{ROWS}", "# diffusivities of flame\n1e-4 2e-5 3e-5\n"), want, 1e-12)
        matrix = named(J, range(3), range(3), ["CO", "Co", "NO"])
        self.close(self.rho(matrix, "Co,no,CO\n2e-5,3e-5,1e-4\n"), want, 1e-12)

    def test_a_name_without_a_partner_is_refused(self):
        self.write("J.csv", named(J, range(3), range(3)))
        for content, name in (("H2,O2,N2\n1,2,3\n", "'OH'"), ("T,H2,O2,OH\n300,1,2,3\n", "'T'"),
                              ("species,D\nH2,1e-4\n", "'O2'"), ("H2,O2,O2\n1,2,3\n", "'O2' is twice"),
                              ("H2,O2,OH(S)\n1,2,3\n", "'OH'")):
            self.write("nu.csv", content)
            self.refused(f"{GRID} J.csv --diffusivity nu.csv", name, "nu.csv")
        self.write("J.csv", named(J, range(3), range(3)).replace("\nOH", "\nN2"))
        self.refused(f"{MATRIX} J.csv", "J.csv", "'OH' of the columns")

    def test_matrices_and_flows_are_matched_too(self):
        other = [[-90, 30, 5], [0, -20, 11], [3, 0, -700]]
        self.write("D.csv", named(other, (1, 2, 0), (2, 1, 0)))
        self.write("J.csv", named(J, range(3), range(3)))
        self.write("nu.csv", "OH,H2,O2\n3e-5,1e-4,2e-5\n")
        ask = "point classical --dt 0.01"
        plain = f"{ask} --d-matrix {self.save('d.npy', other)} --r-matrix {self.save('r.npy', J)}"
        self.close(self.json(f"{ask} --d-matrix D.csv --r-matrix J.csv")["rho"], self.json(plain)["rho"], 1e-12)
        self.assertIn("d.npy names no variables",
                      self.run_it(f"{ask} --a-matrix d.npy --d-matrix D.csv --r-matrix J.csv").stderr)
        flow = f"{ask} --dx 1e-3 --wavenumber 2 --flow"
        self.assertEqual(self.json(flow, self.savez("a.npz", r=[J], names=NAMES), "--diffusivity", "nu.csv")["rho"],
                         self.json(flow, self.savez("b.npz", r=[J], diffusivity=[NU]))["rho"])

    def test_reports_use_the_names(self):
        self.write("J.csv", named(J, range(3), range(3)))
        self.write("nu.csv", "OH,H2,O2\n3e-5,1e-4,2e-5\n")
        read, answer = self.run_it("max-dt rk4 --dx 1e-3 --r-matrix J.csv --diffusivity nu.csv").stdout.split("\n\n", 1)
        self.assertIn("variables OH, H2, O2, put in the order of J.csv", read)
        self.assertIn("H2", answer)
