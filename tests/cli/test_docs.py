"""The manual's commands run, and print what it shows. With UPDATE_DOCS=1, what it shows is rewritten."""
import os
import re
import shlex

from support import ROOT, SANITIZED, Case

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NUMBER = r"\d+\.?\d*(?:e[-+]\d+)?"


def is_left_out(line):
    """Whole flames take minutes under the sanitizers, which see the same code in test_flows and test_grids."""
    return SANITIZED and re.search("max-dt .*h2-", line)


class Docs(Case):
    def typed(self, line):
        status = 1 if "# exits 1" in line else 0
        return self.run_it("", *shlex.split(line, comments=True)[1:], status=status).stdout

    def transcript(self, match):
        if is_left_out(match[1]):
            return match[0]
        shown, printed = match[2], self.typed(match[1])
        if not os.environ.get("UPDATE_DOCS"):
            self.assertEqual(re.sub(NUMBER, "0", printed).split(), re.sub(NUMBER, "0", shown).split())
            for got, want in zip(re.findall(NUMBER, printed), re.findall(NUMBER, shown)):
                self.close(float(got), float(want), 1e-4)
        return f"```console\n$ {match[1]}\n{printed}```"

    def test_commands(self):
        (self.dir / "regions").symlink_to(ROOT / "regions")
        for page in PAGES:
            text = page.read_text(encoding="utf-8")
            for content, name in re.findall(r"(?s)```\w+\n((?:%%[^\n]*\n)?[#%] (\S+\.\w+)\n.*?)```", text):
                self.write(name, content)
            for line in re.findall(r"(?m)^stabmap .*", "".join(re.findall(r"(?s)```sh\n(.*?)```", text))):
                if not is_left_out(line):
                    self.typed(line)
            fresh = re.sub(r"(?s)```console\n\$ ([^\n]*)\n(.*?)```", self.transcript, text)
            if os.environ.get("UPDATE_DOCS"):
                page.write_text(fresh, encoding="utf-8")

    def test_every_option_is_described(self):
        manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
        options = re.findall(r"\\fB(?:\\-\\-)?([a-z0-9\\-]+)\\fR", self.run_it("help man").stdout)
        self.assertGreater(len(options), 50)
        for option in options:
            self.assertRegex(manual, "`(--)?" + option.replace("\\", "") + "[` ]")

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target in re.findall(r"\]\((?!https:)([^)#]+)", page.read_text(encoding="utf-8")):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")

    def test_the_library_example_is_the_one_that_is_compiled(self):
        self.assertIn((ROOT / "examples" / "choose_dt.c").read_text(),
                      (ROOT / "docs" / "library.md").read_text(encoding="utf-8"))
