"""A map with no file is drawn in the terminal."""
import os
import pty
import re
import subprocess

from support import STABMAP, Case, classical_rho

WINDOW = "classical --d -50:11 --r -7:14"


class Terminal(Case):
    def on_a_terminal(self, **variables):
        ours, theirs = pty.openpty()
        environment = {key: value for key, value in os.environ.items()
                       if key != "NO_COLOR"} | {"TERM": "xterm"} | variables
        with subprocess.Popen([STABMAP, "map", *WINDOW.split()], stdout=theirs, env=environment):
            os.close(theirs)
            chunks = []
            with open(ours, "rb", buffering=0) as screen, self.assertRaises(OSError):
                while True:
                    chunks.append(screen.read(65536))
        return b"".join(chunks).decode().replace("\r", "")

    def compare_cells(self, rows, converges):
        self.assertEqual((len(rows), {len(row) for row in rows}), (21, {61}))
        cells = [(cell, classical_rho(-49.5 + i, 13.5 - j)) for j, row in enumerate(rows) for i, cell in enumerate(row)]
        clear = [(cell in converges, rho < 1) for cell, rho in cells if abs(rho - 1) > 0.03]
        self.assertEqual(set(clear), {(True, True), (False, False)})

    def test_a_pipe_gets_plain_characters_axes_and_the_share(self):
        text = self.run_it(f"map {WINDOW}").stdout
        self.assertTrue(text.isascii() and "\033" not in text)
        self.compare_cells(re.findall(r"(?m)^.{11}[|+]([#.]+)$", text), "#")
        self.assertRegex(text, r"(?s)reaction rate r\n +14 \+.* -7 \+.*\n +-50 +-19.5 +11\n"
                               r" +diffusion rate d\n.*\[##\] converges")
        case, = self.json(f"map {WINDOW}")
        self.assertIn(f"{100 * case['observed_share']:.1f}%", text)
        self.assertEqual(self.files(), {})

    def test_bands_stand_for_a_colour_bar(self):
        self.compare_cells(re.findall(r"(?m)^.{11}[|+](.{61})$", self.run_it(f"map {WINDOW} --show rho").stdout), "@%#")

    def test_a_terminal_gets_colour_unless_it_is_refused(self):
        text = self.on_a_terminal()
        rows = [re.findall(r"48;5;(\d+)m", line) for line in text.splitlines() if line.endswith("\033[0m")]
        self.compare_cells(rows, re.findall(r"48;5;(\d+)m \033\[0m\] converges", text))
        for variables in {"NO_COLOR": "1"}, {"TERM": "dumb"}:
            self.assertEqual(self.on_a_terminal(**variables), self.run_it(f"map {WINDOW}").stdout)

    def test_cases_and_listed_points(self):
        self.write("mine.csv", "d,r\n-49.5,13.5\n")
        text = self.run_it(f"compare linear {WINDOW} --points mine.csv").stdout
        self.assertEqual(len(re.findall(r"(?m)^(linear|classical): [\d.]+%\nreaction rate r\n +14 \+o[#.]{60}$", text)),
                         2)

    def test_a_page_is_refused_where_it_cannot_be(self):
        self.refused("max-dt classical --d -1 --r -1 -o a.html", ".html")
        self.refused("map classical --grid 4000 -o a.html", "--grid", "page")
        self.write("set.ini", "[figure Index]\nscheme = classical\nformats = html\n")
        self.refused("figures set.ini", "set.ini:1", "the gallery")
