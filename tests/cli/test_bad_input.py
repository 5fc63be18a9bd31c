"""Each bad command line gets one line that names the option, and exit status 2."""
from support import Case

MAP = "map classical -o a.png"
POINT = "point classical --d -1 --r -1"


class BadInput(Case):
    def check(self, cases):
        self.write("a.png", "earlier")
        for arguments, *words in cases:
            with self.subTest(arguments=arguments):
                self.refused(arguments, *words)

    def test_numbers(self):
        self.check([(f"{POINT} --dt {text}", "--dt") for text in "0 -1 nan inf 1e999 1x 0x10 1/0 0,5 1:2".split()] +
                   [(f"{MAP} --d={text}", "--d") for text in "1:1 2:1 :1 1: 1:2:3 nan:1 1:2x".split() + [""]])

    def test_limits(self):
        self.check([(f"{MAP} --{option} {text}", f"--{option}") for option, text in [
            ("grid", "0"), ("grid", "4294967297"), ("grid", "9000"), ("grid", "1.5"), ("grid", "2x"),
            ("size", "100000x100000"), ("size", "0"), ("dpi", "1e9"), ("max-sweeps", "99999999999"),
            ("threads", "0"), ("tolerance", "0")]] + [
            ("map misdc --nodes lobatto14 -o a.png", "--nodes"), ("check classical --grid 65537", "--grid"),
            ("pde constant --intervals 1e9 --dt 1", "--intervals"), ("transport --theta 2", "--theta"),
            ("pde constant --intervals 9 --dt 1e-9 --t-end 1", "--t-end")])

    def test_words(self):
        self.check([("mpa", "'map'"), (f"{MAP} --gird 5", "'--grid'"), (f"{MAP} --dt", "value"),
                    ("map lobato3 -o a.png", "'lobatto3'"), (f"{MAP} --show roh", "'rho'"),
                    ("map classical -o a.jpg", "extension"), (f"{MAP} --dt 1 --dt 2", "twice"),
                    ("point classical --d 1", "--r"), ("figures none.ini", "none.ini"),
                    ("map classical -o none/a.png", "folder"), (f"{MAP} a.png", "two outputs")])

    def test_options_that_do_not_apply(self):
        self.check([(f"{MAP} {options}", options.split()[0]) for options in [
            "--nodes radau3", "--qdelta lu", "--y0 2", "--theta 1", "--formulas printed",
            "--show coefficients", "--x-scale log", "--linthresh 1"]] + [
            ("map misdc --nodes radau2 --qdelta lu -o a.png", "--qdelta"),
            ("map misdcq --nodes radau2 --start carry -o a.png", "--start"),
            ("max-dt classical --d 1 --r 1 --sweeps 2 --target-rho 0.5", "--target-rho"),
            (f"{POINT} --problem bistable --a-im 1", "imaginary")])

    def test_files_past_the_limits(self):
        self.write("long.ini", "#" * (2 << 20))
        self.refused("figures long.ini", "long.ini:1:", "limit")
        self.write("long.ini", "\n" * (17 << 20))
        self.refused("figures long.ini", "long.ini", "16 MiB")
