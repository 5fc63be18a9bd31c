"""The author's words and style, which every kind of figure reads."""
import re
import subprocess

from picture import Picture
from support import ROOT, Case

PLANE = "lobatto3 --sweeps 1,3 --a -6:2 --a-im -3:3 --d 0 --r 0 --grid 48"

# Each has two cases.
KINDS = ["map classical constant --grid 24", f"compare {PLANE}", "curve lobatto3 radau2 --d -9:0 --grid 30",
         "max-dt classical linear --d -100:0 --r -5:2", "order lobatto3 --sweeps 1,2", "describe rk3 ars222",
         "order lobatto3 ars222 --sweeps order --against solves", "pde classical constant --intervals 40 --dt 0.1",
         "pde classical constant --intervals 40 --dt 0.1 --t-end 0.2", "transport --theta 0.5,1 --field u --grid 12",
         "transport --theta 0.5,1 --field u --lambda-dt 0", "design --nodes radau2 --d -10:0 --r -1:1"]


class Drawing(Case):
    def words(self, command, *more):
        self.run_it(command, *more, "-o", "a.pdf")
        text = subprocess.run(["pdftotext", "-raw", "a.pdf", "-"], cwd=self.dir, check=True, capture_output=True,
                              encoding="utf-8").stdout
        return " ".join(text.split())

    def fonts(self):
        """Each run of text in a.pdf, with its size in points and whether it is slanted."""
        xml = subprocess.run(["pdftohtml", "-xml", "-i", "-zoom", "3", "-stdout", "a.pdf"], cwd=self.dir, check=True,
                             capture_output=True, encoding="utf-8").stdout
        sizes = dict(re.findall(r'<fontspec id="(\d+)" size="(\d+)"', xml))
        runs = re.findall(r'font="(\d+)">(.*?)</text>', xml)
        return [(re.sub("<.*?>", "", text), int(sizes[font]) / 3, "<i>" in text) for font, text in runs]

    def strokes(self, command, *more):
        """The colour in percentages, the width, and whether it is dashed."""
        self.run_it(command, *more, "-o", "a.svg")
        paths = [path for path in re.findall(r"<path [^>]*>", self.read("a.svg").decode()) if "stroke-width" in path]
        colours = [re.search(r'stroke[:="]+rgb\((.*?)\)', path)[1] for path in paths]
        return {(tuple(round(float(part.strip(" %"))) for part in colour.split(",")),
                 float(re.search(r'stroke-width[:="]+([\d.]+)', path)[1]), "dasharray" in path)
                for path, colour in zip(paths, colours)}


class EveryFigure(Drawing):
    def test_words(self):
        for kind in KINDS:
            with self.subTest(kind):
                text = self.words(kind, "--title", "Ttt", "--subtitle", "Sss", "--x-label", "Xxx", "--y-label", "Yyy",
                                  "--labels", "Aaa; B&<b>")
                for word in "Ttt", "Sss", "Xxx", "Yyy", "Aaa", "B&<b>":
                    self.assertIn(word, text)
                self.refused(kind + " -o a.pdf", "--labels", "3 labels for 2 cases", more=["--labels", "A; B; C"])

    def test_pens(self):
        for kind in KINDS:
            with self.subTest(kind):
                found = self.strokes(kind + " --colours red,#00f --dashes solid,dotted --line-width 2.5")
                self.assertLessEqual({((100, 0, 0), 2.5, False), ((0, 0, 100), 2.5, True)}, found)

    def test_a_font_size_holds_at_any_page_size(self):
        for kind, size in zip(KINDS, ["85mm", "65mm", "10in"] * 4):
            with self.subTest(kind):
                self.run_it(f"{kind} --style journal --size {size} -o a.pdf")
                self.assertEqual({size for text, size, _ in self.fonts() if re.search("[a-z]{3}", text)}, {8})
                self.assertEqual(max(size for _, size, _ in self.fonts()), 8)


class Words(Drawing):
    def test_the_journal_style_leaves_out_what_a_caption_says(self):
        usual, clean = self.words(f"compare {PLANE}"), self.words(f"compare {PLANE} --style journal")
        for word in "Amplification", "lobatto3", "%", "Each line":
            self.assertEqual((word in usual, word in clean), (True, False), word)
        self.assertIn("Mine", self.words(f"compare {PLANE} --style journal --title Mine"))
        self.assertNotIn("%", self.words(f"compare {PLANE} --no-shares"))

    def test_empty_text_is_left_out(self):
        text = self.words("map radau2 --show rho --grid 16 --subtitle= --x-label= --y-label= --colour-label=")
        self.assertNotRegex(text, "radau2|diffusion|reaction|spectral")
        self.assertIn("Mine", self.words("map radau2 --show rho --grid 16 --color-label Mine"))

    def test_steps_that_differ_have_no_percentages(self):
        self.assertNotRegex(self.words("compare classical --dt 0.25,0.05 --grid 16 --no-notes"), "%")

    def test_a_title_keeps_the_name_of_the_problem(self):
        self.assertIn("bistable problem", self.words("map classical --problem bistable --grid 8 --title Mine"))

    def test_mathematics(self):
        for typed, set_as in [(r"$\lambda_\mathrm{fast} \Delta t$", "λ_fastΔt"), (r"$10^{-4}$ \$5", "10^−4 $5"),
                              (r"$a\le -b+c$", "a ≤ −b + c"), (r"$\frac{a+b}{2}$ & <i>", "(a + b)/2 & <i>"),
                              (r"$\log\rho < f(x; y)$", "log ρ < f(x; y)"), (r"$\text{a - b}\,90^\circ$", "a - b 90°")]:
            self.run_it("map radau2 --grid 4 --tex -o a.png --title", typed)
            self.assertEqual(re.sub(r"\s", " ", self.png_text("a.png")["Title"]), set_as)
            self.run_it("map radau2 --grid 4 -o a.png --title", typed)
            self.assertEqual(self.png_text("a.png")["Title"], typed)

    def test_variables_slant_and_scripts_are_smaller(self):
        self.words("map radau2 --grid 4 --style journal --tex --x-label", r"$q_\mathrm{zz}$")
        runs = {text.strip(): (size, slanted) for text, size, slanted in self.fonts()}
        self.assertEqual((runs["q"], runs["zz"][0] < 7.5, runs["zz"][1]), ((8, True), True, False))

    def test_every_command_in_the_manual_is_known(self):
        manual = (ROOT / "docs" / "figures.md").read_text(encoding="utf-8")
        commands = re.findall(r"`(\\[^`]+)`", manual[manual.index("| for | write |"):manual.index("## Style")])
        self.assertGreater(len(commands), 100)
        for start in range(0, len(commands), 50):
            formula = "".join(f"${command}{{x}}{{y}}$" for command in commands[start:start + 50])
            self.assertEqual(self.run_it("map radau2 --grid 4 --tex -o a.png --title", formula).stderr, "")

    def test_bad_mathematics_is_refused(self):
        for typed, cause in [(r"$\lamda$", r"'\lamda'"), ("$x", "$ is not closed"), ("$x_{1$", "{ is not closed"),
                             ("$x^$", "nothing follows ^"), ("$x}$", "} has no {"), ("$" + "{" * 900, "too deeply"),
                             ("$x\\", "unknown")]:
            for option in "--y-label", "--labels":
                self.refused("map radau2 --tex -o a.png", option, cause, more=[option, typed])
        self.write("p.csv", "d,r,label\n1,1,$\\nu$\n2,2,$\\oops$\n")
        self.refused("map radau2 --tex --points p.csv -o a.png", "line 3", r"\oops")

    def test_bad_style_is_refused(self):
        for option, value in [("colours", "bleu"), ("dashes", "wavy"), ("legend", "middle"), ("font-size", "0"),
                              ("line-width", "-1"), ("style", "nature"), ("fill", "some"), ("font", "")]:
            self.refused("map radau2 -o a.png", "--" + option, more=[f"--{option}={value}"])

    def test_a_warning_says_when_text_cannot_fit(self):
        asked = "map radau2 --grid 8 --style journal -o a.pdf --size"
        self.assertEqual(self.run_it(asked, "65mm").stderr, "")
        self.assertIn("axis label", self.run_it(asked, "65mm", "--x-label", "very long " * 12).stderr)
        self.assertIn("does not fit", self.run_it(asked, "20x20mm").stderr)
        self.assertIn("'Nonesuch' is not installed", self.run_it(asked, "65mm", "--font", "Nonesuch").stderr)
        self.assertEqual(self.run_it(asked, "65mm", "--font", "Liberation Sans").stderr, "")
        self.assertIn(b"LiberationSans", subprocess.check_output(["pdffonts", "a.pdf"], cwd=self.dir))

    def test_a_region_file_gives_the_same_figure(self):
        self.write("a.ini", "[figure a]\nscheme = radau2, linear\ngrid = 8\nformats = png\ntex = yes\nsubtitle =\n"
                            "x-label = $a; b$ #1  # a comment\nlabels = $K=1$; B\ncolours = #f00, #0072B2 # another\n")
        self.run_it("figures a.ini -o .")
        self.run_it("map radau2 linear --grid 8 --tex --subtitle= --colours red,0072b2 -o b.png", "--x-label",
                    "$a; b$ #1", "--labels", "$K=1$; B")
        pixels = [[body for kind, body in self.png_chunks(name) if kind == b"IDAT"] for name in ("a.png", "b.png")]
        self.assertEqual(*pixels)


class Looks(Drawing):
    def test_the_places_of_the_legend(self):
        def place(legend):
            picture = Picture(self, f"compare {PLANE} --fill none --no-notes --labels Aaa;Bbb --legend {legend}")
            word = [word for word in picture.words if word.text == "Aaa"]
            xs, ys = (sorted(at for at, _ in axis.ticks) for axis in (picture.x[0], picture.y[0]))
            return word and tuple(sum(at > edge for edge in (ends[0], (ends[0] + ends[-1]) / 2, ends[-1]))
                                  for at, ends in ((word[0].left, xs), (word[0].top, ys)))
        self.assertEqual([place(name) for name in ("top-left", "upper-right", "bottom-left", "bottom-right", "none")],
                         [(1, 1), (2, 1), (1, 2), (2, 2), []])
        self.assertEqual((place("right")[0], place("below")[1]), (3, 3))

    def test_boundaries_alone(self):
        filled, bare = (Picture(self, f"compare {PLANE} {more}") for more in ("", "--fill none"))
        self.assertEqual((filled.at(-1.5, 0) == (255,) * 3, bare.at(-1.5, 0) == (255,) * 3), (False, True))
        self.assertNotIn("stable for", bare.text)
        self.assertGreater(len(bare.around(-4, 0)), 1)

    def test_a_transposed_map_and_its_data(self):
        asked = "map linear --d -60:12 --r -7:21 --show rho"
        self.run_it(asked + " --grid 5x3 -o a.npy")
        case, = self.json(asked + " --grid 3x5 --transpose -o b.npy")
        (_, a), (shape, b) = self.npy("a.npy"), self.npy("b.npy")
        self.assertEqual((case["x"]["parameter"], shape), ("r", (5, 3)))
        for k, value in enumerate(a):
            self.close(b[k % 5 * 3 + k // 5], value, 1e-12)

    def test_another_figure_is_transposed_with_its_cells(self):
        asked = "transport --theta 0 --field w --grid 30x20 --courant 0:3 --lambda-dt -1:3"
        usual, turned = Picture(self, asked), Picture(self, asked + " --transpose")
        places = [(0.15, 0.5), (2.55, -0.5), (0.15, 2.7), (1.05, 1.1)]
        self.assertEqual([turned.at(y, x) for x, y in places], [usual.at(x, y) for x, y in places])
        self.assertEqual(len({usual.at(x, y) for x, y in places}), len(places))

    def test_the_figures_for_a_paper(self):
        result = self.run_it("figures", ROOT / "regions" / "11-for-a-paper.ini", "-o", ".")
        self.assertEqual(result.stderr, "")
        for name in "waves", "regions", "stiff-limit":
            self.assertEqual(self.png_size(f"paper-{name}.png")[0], round(65 / 25.4 * 600))
            self.write("a.pdf", self.read(f"paper-{name}.pdf"))
            self.assertEqual(max(size for _, size, _ in self.fonts()), 8)
