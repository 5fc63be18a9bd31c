"""Region files as people write them, and schemes of their own."""
from support import Case

CLEAN = """[figure one]
title = Steps; and #1
scheme = classical, radau2
dt = 0.001, 0.5
d = -100:100
r = -50:2.5
grid = 6
show = rho
formats = csv
"""
OWN = """[scheme by-nodes]
nodes = 1/3, 1
[scheme by-weights]
substeps = 1/2, 1/2
weights = 5/24, 8/24, -1/24 | -1/24, 8/24, 5/24
[scheme by-t]
sweep = misdcq
nodes = 0, 1/2, 1
T = 1/3, 0 | 2/3, 1/4
[scheme poly]
sweep = forcing-poly
nodes = 0, 1
"""


class RegionFiles(Case):
    def drawn(self, content):
        self.write("a.ini", content)
        self.run_it("figures a.ini")
        return self.read("out/one.csv"), b"Steps; and #1" in self.read("out/index.html")

    def test_as_really_saved(self):
        expected, lines = self.drawn(CLEAN), CLEAN.splitlines()
        self.assertTrue(expected[1])
        variants = [CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")] + [
            CLEAN.replace("\n", "\r\n"), CLEAN.replace("\n", "\r"), CLEAN.rstrip(), CLEAN.replace("\n", "\n \t "),
            CLEAN.replace("scheme = classical", "SCHEME = Classical").replace("[figure", "[Figure"),
            CLEAN.replace("\n", "  # a note\n"), CLEAN.replace("\n", " ; a note\n"),
            "\n".join([lines[0]] + [line.replace("= ", '= "') + '"' for line in lines[1:]]),
            CLEAN.replace("-", "\u2212"), CLEAN.replace("0.001", "1d-3"), CLEAN.replace("0.5", "1/2"),
            CLEAN.replace("0.001,", "0.001," + " " * 5000), "# " + "x" * 9000 + "\n" + CLEAN,
            b"# caf\xe9\n" + CLEAN.encode()]
        for content in variants:
            with self.subTest(content=content[:150]):
                self.assertEqual(self.drawn(content), expected)

    def test_a_fault_names_its_line_and_nothing_is_drawn(self):
        for tail, words in [
                ("[figure b]\nshceme = linear", ["a.ini:11:", "did you mean 'scheme'"]),
                ("[figure b]\nscheme = lobato3", ["a.ini:11:", "'lobatto3'"]),
                ("[figure b]\nscheme = linear\nshow = roh", ["a.ini:12:", "'rho'"]),
                ("[figure b]\nscheme = linear\ndt = 0,25", ["a.ini:12:", "decimal comma"]),
                ("[figure b]\nscheme = linear\nd = -1,5:2", ["a.ini:12:", "decimal comma"]),
                ("[figure b]\nscheme = linear\nqdelta = lu", ["a.ini:12:", "does not apply"]),
                ("[figure b]", ["a.ini:10:", "no scheme"]),
                ("Grid = 7", ["a.ini:10:", "duplicate key", "line 7"]),
                ("[figure ONE]", ["a.ini:10:", "duplicate figure"]),
                ("stray words", ["a.ini:10:", "key = value"]),
                ("[figure ../b]", ["a.ini:10:", "cannot be a name"]),
                ("[figure /b]", ["a.ini:10:", "cannot be a name"]),
                ("boundary = ../b.csv", ["a.ini:10:", "plain file name"])]:
            with self.subTest(tail=tail):
                self.write("a.ini", CLEAN + tail)
                self.refused("figures a.ini", *words)

    def test_a_name_is_unique_across_files(self):
        self.write("a.ini", CLEAN)
        self.write("b.ini", CLEAN)
        self.refused("figures .", "b.ini:1:", "a.ini:1")


class OwnSchemes(Case):
    def test_they_match_the_presets_that_they_spell_out(self):
        self.write("s.ini", OWN)
        for own, preset in [("by-nodes", "radau2"), ("by-weights", "lobatto3"), ("by-t", "lobatto3-lu"),
                            ("poly", "linear")]:
            mine, theirs = (self.json(f"point {name} --schemes s.ini --a 0.3 --d -7 --r 0.6 --sweeps 3")
                            for name in (own, preset))
            for key in ("rho", "observed_rate", "amplification"):
                self.close(mine[key], theirs[key], 1e-9)

    def test_they_work_in_every_command(self):
        self.write("s.ini", OWN)
        for command in ("check --grid 8", "map --grid 8", "max-dt --d -1 --r 1", "order", "pde --intervals 9 --dt 0.1"):
            self.assertEqual(self.json(f"{command} by-nodes --schemes s.ini")[0]["scheme"], "by-nodes")

    def test_inconsistent_weights_get_a_warning(self):
        self.write("s.ini", OWN.replace("5/24, 8/24", "6/24, 8/24"))
        self.assertRegex(self.run_it("point by-weights --schemes s.ini --d -1 --r -1").stderr, r"warning: s.ini:5: ")

    def test_bad_definitions(self):
        for body, word in [("nodes = 0, 1.5", "at most 1"), ("nodes = 0, 1, 0.5", "rising"), ("", "unclear"),
                           ("substeps = 1\nweights = 1", "do not fit"), ("nodes = 0, 1/2, 1\nT = 1, 1 | 1, 1", "lower"),
                           ("nodes = 0, 1/0", "out of range")]:
            self.write("s.ini", f"[scheme mine]\n{body}\n")
            self.refused("schemes --schemes s.ini", "s.ini:", word)
