"""Images, their metadata, and the gallery."""
import html.parser
import shlex
import urllib.parse
import xml.etree.ElementTree

from support import Case

TITLE = "Δt < 1 & <b>x</b> \"q\" 'r' %s"


class Page(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.links, self.tags, self.text = [], set(), ""
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links += [urllib.parse.unquote(value) for key, value in attrs if key in ("href", "src")]

    def handle_data(self, data):
        self.text += data


class Images(Case):
    def test_the_command_in_the_metadata_remakes_the_same_bytes(self):
        self.run_it("compare classical constant --dt=0.25,0.05 --d -100:100 --grid 40 -o a.png --title", TITLE)
        command = shlex.split(self.png_text("a.png")["Comment"])
        self.run_it("", *command[1:])
        self.assertEqual(self.read("figure.png"), self.read("a.png"))

    def test_size_and_resolution(self):
        for options, pixels in [("", (1400, 1200)), ("--size 640x480", (640, 480)),
                                ("--size 3x2in --dpi 300", (900, 600)), ("--size 127x127mm --dpi 100", (500, 500))]:
            self.run_it(f"map classical --grid 8 -o a.png {options}")
            self.assertEqual(self.png_size("a.png"), pixels)

    def test_vector_files_are_small_and_hold_their_command(self):
        self.run_it("map cubic --show rho --contours 0.5,0.9 -o a.pdf a.svg")
        self.assertIn(b"/FontFile", self.read("a.pdf"))
        svg = xml.etree.ElementTree.fromstring(self.read("a.svg"))
        self.assertIn("stabmap map cubic", svg.findtext("{*}desc"))
        self.assertGreater(len(svg.findall(".//{*}path")), 30)
        self.assertLess(max(len(self.read("a.pdf")), len(self.read("a.svg"))), 1e6)

    def test_every_kind_of_figure_differs_from_the_others(self):
        shows = "compare rho rate verdict sweeps coefficients amplification error".split()
        pde = "pde constant --intervals 20 --dt 0.1"
        commands = [f"map radau2 --grid 16 --show {show}" for show in shows] + [
            "map constant --grid 16 --problem bistable --x-scale symlog", "max-dt linear --d -9:0 --r -1",
            "max-dt classical --d -1 --r -1 --sweeps 2", "order radau2", pde, f"{pde} --t-end 0.2",
            f"{pde} --show spectrum", "transport --grid 8", "transport --grid 8 --show compare",
            "transport --lambda-dt 0"]
        pictures = set()
        for command in commands:
            self.assertEqual(self.run_it(f"{command} --size 400 -o a.png").stderr, "")
            pictures.add(b"".join(body for kind, body in self.png_chunks("a.png") if kind == b"IDAT"))
        self.assertEqual(len(pictures), len(commands))


class Gallery(Case):
    def test_links_work_offline_and_text_stays_text(self):
        self.write("a.ini", f"[figure a b]\nscheme = classical\ngrid = 8\ntitle = {TITLE}\n"
                            "caption = <script>1</script>\nformats = png, svg, csv\nboundary = edge.csv\n")
        self.assertEqual(self.run_it("figures a.ini -o new/set").stderr, "")
        page = Page(self.read("new/set/index.html").decode())
        self.assertEqual(set(page.links), {"a b.png", "a b.svg", "a b.csv", "edge.csv", "thumbnails/a b.png",
                                           "#section:1"})
        self.assertTrue(all(self.read(f"new/set/{link}") for link in page.links if link[0] != "#"))
        self.assertFalse(page.tags & {"script", "b"})
        for text in (TITLE, "<script>1</script>", "agree in 100%"):
            self.assertIn(text, page.text)
        self.assertEqual(xml.etree.ElementTree.fromstring(self.read("new/set/a b.svg")).findtext("{*}title"), TITLE)
        self.assertEqual(self.png_text("new/set/a b.png")["Title"], TITLE)
