"""Point lists as NumPy, Fortran and spreadsheets save them."""
from support import Case

CLEAN = "d,r\n-1000,1.5\n-0.25,-2\n"


class PointLists(Case):
    def points(self, content):
        self.write("p.txt", content)
        return [(row["d"], row["r"]) for row in self.json("point classical --points p.txt")]

    def test_as_really_saved(self):
        for content in [
                CLEAN, CLEAN.encode("utf-8-sig"), CLEAN.replace(",", "\t").encode("utf-16"),
                CLEAN.replace("\n", "\r\n"), "R,D\n1.5,-1000\n-2,-0.25", "d;r\n-1000;1,5\n;\n-0,25;-2\n",
                "# d r\n-1.000e+03 1.500e+00\n-2.5e-01 -2.0e+00\n", "# d r\n-1000,1.5\n-0.25,-2\n",
                "   d    r\n -1.0D+03  0.15D+01\n -2.5d-1  -2.\n", "Flame, run 7\n\n" + CLEAN + "\n,\n",
                '"d","r"\n"-1000","1.5"\n# cold\n"-0.25","-2" \n', "-1000 1.5\n-0.25 -2 # last\n",
                ",d,r\n0,-1000,1.5\n1,-0.25,-2\n", "sep=;\nd;r\n-1000;1.5\n\u22120.25;-2\n"]:
            with self.subTest(content=content):
                self.assertEqual(self.points(content), [(-1000, 1.5), (-0.25, -2)])

    def test_anything_ambiguous_names_its_line(self):
        for content, line, word in [
                ("d,r\n-1,5,2,5\n", 2, "decimal comma"), ("d;r\n-1,5;2\n-1.5;2\n", 3, "ambiguous"),
                ("d\tr\n-1,000\t2\n", 2, "thousands"), ("1 2 3\n", 1, "header"), ("d,r\n1,\n", 2, "missing"),
                ("d,r\n1,2\n1,nan\n", 3, "finite"), ("d,r,D\n1,2,3\n", 1, "twice"), ("d,r,dt\n1,2,0\n", 2, "positive"),
                ("d,r\n#DIV/0!,2\n1,2\n", 2, "finite"), ("d;r\n1;2\n#N/A;2\n", 3, "finite"),
                ("d,r\n", 1, "no points"), ("d r\n1 2\n3\n", 3, "fields")]:
            with self.subTest(content=content):
                self.write("p.txt", content)
                self.refused("point classical --points p.txt", f"p.txt:{line}:", word)

    def test_options_fill_missing_columns(self):
        row, = self.json("point radau2 --points - --dt 0.5", input="a_im,r,d\n2,-1,-3\n")
        self.assertEqual(row["rho"], self.json("point radau2 --dt 0.5 --a-im 2 --r -1 --d -3")["rho"])

    def test_rows_keep_their_order_and_labels_stay_text(self):
        self.write("p.txt", "d,r,label\n" + "".join(f'{-i},0,"=A{i}, ""x"""\n' for i in range(2000)))
        self.run_it("point classical --points p.txt -o out.csv")
        self.assertEqual([(float(row["d"]), row["label"]) for row in self.csv("out.csv")],
                         [(-i, f"'=A{i}, \"x\"") for i in range(2000)])

    def test_points_that_miss_the_map_are_reported(self):
        self.write("p.txt", "d,r,label\n-5,-5,<b>&\n")
        self.assertEqual(self.run_it("map classical --grid 8 --points p.txt -o a.svg").stderr, "")
        self.assertIn("no listed point", self.run_it("map classical --grid 8 --d 0:9 --points p.txt -o a.svg").stderr)
