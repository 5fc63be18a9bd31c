"""When the system fails, earlier outputs stay whole and no partial file is left."""
import os
import pty
import re
import resource
import shutil
import signal
import subprocess
import time
import unittest
from xml.dom import minidom

from support import SANITIZED, STABMAP, Case

SLOW = [STABMAP, "map", "cubic", "--grid", "16384", "--show", "rate", "--max-sweeps", "100000", "-o", "a.npy"]


def limited(kind, size):
    return lambda: resource.setrlimit(kind, (size, size))


class Faults(Case):
    def start(self, **options):
        process = subprocess.Popen(SLOW, cwd=self.dir, **options)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def test_a_full_disk(self):
        for extension in ("png", "pdf", "svg", "npy", "csv"):
            self.write(f"a.{extension}", "earlier")
            self.refused(f"map classical --grid 64 -o a.{extension}", "cannot write", status=3,
                         preexec_fn=limited(resource.RLIMIT_FSIZE, 4096))

    def test_a_set_is_replaced_whole_or_not_at_all(self):
        self.write("a.ini", "[figure a]\nscheme = linear\ngrid = 2\nformats = npy\n"
                            "[figure b]\nscheme = linear\ngrid = 64\nformats = npy\n")
        self.refused("figures a.ini -o new/set", "b.npy", status=3, preexec_fn=limited(resource.RLIMIT_FSIZE, 9000))

    def test_a_full_standard_output(self):
        with open("/dev/full", "w") as full:
            result = subprocess.run([STABMAP, "schemes"], stdout=full, stderr=subprocess.PIPE, timeout=60)
        self.assertEqual((result.returncode, result.stderr.count(b"\n")), (3, 1))

    def test_an_unwritable_folder(self):
        self.refused("map classical --grid 4 -o /sys/a.png", "cannot write", status=3)

    @unittest.skipIf(SANITIZED, "AddressSanitizer needs the whole address space")
    def test_a_failed_allocation(self):
        self.write("a.png", "earlier")
        for arguments in ("map classical --grid 8 --size 16000x16000", "pde cubic --intervals 1e6 --dt 1"):
            self.refused(f"{arguments} --threads 1 -o a.png", "out of memory", status=3,
                         preexec_fn=limited(resource.RLIMIT_AS, 350 << 20))

    @unittest.skipIf(SANITIZED, "AddressSanitizer needs the whole address space")
    def test_the_font_libraries_never_run_out_of_memory(self):
        for megabytes in range(80, 340, 6):
            result = subprocess.run([STABMAP, *"map classical --grid 8 --threads 1 -o a.svg".split()], cwd=self.dir,
                                    capture_output=True, timeout=60,
                                    preexec_fn=limited(resource.RLIMIT_AS, megabytes << 20))
            if b"out of memory" in result.stderr or b"Fontconfig" in result.stderr or result.returncode < 0:
                self.assertEqual((result.returncode, result.stderr.count(b"\n")), (3, 1), result.stderr)
            self.assertEqual(list(self.dir.glob(".*")), [])

    def test_an_interrupt(self):
        self.write("a.npy", "earlier")
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGUSR1, signal.SIGUSR2, signal.SIGALRM):
            process = self.start(preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
            while len(os.listdir(self.dir)) < 2 and process.poll() is None:
                time.sleep(0.01)
            process.send_signal(number)
            self.assertEqual((process.wait(60), self.files()), (-number, {"a.npy": b"earlier"}))

    def test_progress_shows_on_a_terminal(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.start(stderr=theirs)
        os.close(theirs)
        self.assertRegex(os.read(ours, 100), rb"working +\d+%")

    def test_a_locale_with_decimal_commas(self):
        if not shutil.which("localedef") or not os.path.exists("/usr/share/i18n/locales/de_DE"):
            self.skipTest("the package locales is not installed")
        subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", self.dir / "de_DE.UTF-8"], check=True)
        results = []
        for env in ({"LC_ALL": "C"}, {"LC_ALL": "de_DE.UTF-8", "LOCPATH": str(self.dir)}):
            text = self.run_it("map radau2 --dt 0.25 --d -1.5:2.5 --grid 8 -o a.csv a.svg a.png --json", env=env).stdout
            results.append([text] + [self.read(f"a.{extension}") for extension in ("csv", "svg", "png")])
        self.assertEqual(*results)

    def test_openmp_settings_change_no_result(self):
        for command in ("map cubic --grid 32 --a-im 1", "max-dt cubic --d -100:0 --r -5:2.5"):
            for env in ({"OMP_STACKSIZE": "128K"}, {"OMP_STACKSIZE": "16K"}, {"OMP_NUM_THREADS": "100000"}):
                self.assertEqual(self.json(command, env=env), self.json(command))

    def test_the_deepest_calls_fit_a_stack_of_one_mebibyte(self):
        command = "max-dt forcing-poly --nodes lobatto9 --d -100:0 --r 2 --a-im 1"
        self.assertEqual(self.json(command, env={"OMP_STACKSIZE": "1M", "OMP_NUM_THREADS": "2"}), self.json(command))

    def test_a_closed_standard_error(self):
        self.write("p.txt", "-1 -1\n")
        self.run_it("map classical --grid 8 --points p.txt -o a.png")
        self.run_it("map classical --grid 8 --points p.txt -o b.png", preexec_fn=lambda: os.close(2))
        self.assertEqual(self.read("a.png"), self.read("b.png"))

    def test_text_that_no_font_or_format_can_hold(self):
        self.assertIn("U+10FFF0", self.run_it("map classical --grid 8 -o a.png --title", "\U0010fff0").stderr)
        self.assertEqual(self.run_it("map classical --grid 8 -o a.png a.svg --title", "a\uffff\x01\x7f\x85").stderr, "")
        minidom.parseString(self.read("a.svg"))
        self.assertTrue(all(text.isprintable() for text in self.png_text("a.png").values()))

    def test_no_fonts_at_all(self):
        self.write("fonts.conf", "<fontconfig><cachedir>/dev/null</cachedir></fontconfig>")
        self.refused("map classical --grid 8 -o a.png", "no font", status=3,
                     env={"FONTCONFIG_FILE": str(self.dir / "fonts.conf")})

    def test_a_tall_page_keeps_to_the_limit(self):
        self.run_it("map classical --grid 2 --columns 1 --show error -o a.svg --sweeps", ",".join(map(str, range(36))))
        height = minidom.parseString(self.read("a.svg")).documentElement.getAttribute("height")
        self.assertEqual(float(re.match(r"[\d.]+", height)[0]), 200 * 72)
