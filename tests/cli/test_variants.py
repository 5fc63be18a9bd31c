"""The choices that make up the schemes of real codes."""
from support import Case

AT = "--d -3+2i --r -7 --a 0.5 --sweeps 3"


class Variants(Case):
    def test_the_previous_guess(self):
        question = "max-dt constant --d -400 --r 15 --sweeps 2"
        spread, previous = self.json(question, "--guess", "spread,previous")
        self.close(spread["max_dt"], 0.156558, 5e-6)
        self.close(previous["max_dt"], 0.088172, 1e-5)
        self.assertEqual((previous["confirmed"], previous["guess"]), (True, "previous"))
        self.assertIn("--guess spread", self.run_it(question).stdout)
        answer = self.json("point constant --guess previous --dt 0.125 --d -400 --r 15 --sweeps 2")
        self.close(answer["observed_amplification"], 2.71359, 2e-6)
        self.assertIsNone(answer["error"])
        (result,) = self.json("check constant --guess previous --sweeps 2 --grid 60")
        self.assertEqual(result["agree"], 3600)

    def test_the_front_takes_every_choice(self):
        front = "--intervals 400 --dt 0.02 --a -2 --r -32 --t-end 0.11 --sweeps"
        errors = [self.json(f"pde {scheme} {front} 1")[0]["front_error"]
                  for scheme in ("constant", "constant --guess previous")]
        self.assertLess(errors[1], 0.95 * errors[0])
        whole, with_a_sliver = (self.json(f"pde constant --guess previous {front.replace('0.11', end)} 1")[0]
                                for end in ("0.1", "0.1000001"))
        self.close(with_a_sliver["front_error"], whole["front_error"], 1e-4)
        runs = self.json(f"pde misdcq amisdcq --nodes gauss2,radau3 --qdelta-d lu --qdelta-r min-sr-flex {front} 40")
        for run in (runs[0], runs[1]):
            self.close(run["front_error"], self.json(f"pde radau3 {front} limit")[0]["front_error"], 0.01)

    def test_values_of_the_specification(self):
        self.close(self.json("point mixed --a -0.1+1i --d -100 --r -2")["rho"], 0.77960, 1e-5)
        self.close(self.json("point amisdcq --nodes lobatto3 --qdelta LU --d -100 --r -100")["rho"], 0.00483, 1e-3)
        self.assertEqual(self.json("point amisdcq --nodes radau1 --d 0.5 --r 0")["verdict"], "singular")
        flexible = self.json("point misdcq --nodes radau2 --qdelta min-sr-flex --d 1 --r 0 --sweeps 1")
        self.assertEqual((flexible["amplification"], flexible["rho"] is None), (None, False))

    def test_sections_say_the_same_as_options(self):
        for keys, options in (
                ("nodes = lobatto3\nT = 1/2, 1", "lobatto3 --qdelta iepar"),
                ("nodes = lobatto3\nT = 0, 1/2, 1\nT_a = 0, 0", "lobatto3 --qdelta iepar --qdelta-a pic"),
                ("nodes = lobatto3\nT = [[0.  0.  0. ]\n [0.  0.5 0. ]\n [0.  0.5 0.5]]\nT_r = lu",
                 "lobatto3 --qdelta-r lu"),
                ("nodes = lobatto3\nT_d = 0, 0, 0 | 0.25, 0.25, 0 | 0.25, 0.5, 0.25",
                 "lobatto3 --qdelta-d trap"),
                ("nodes = 0.5\nqdelta = gs", "gauss1 --qdelta gs"),
                ("nodes = radau2\nqdelta-d = lu2\nend = quadrature", "radau2 --qdelta-d lu2 --end quadrature")):
            self.write("own.ini", f"[scheme own]\n{keys}\n")
            own = self.json(f"point own --schemes own.ini {AT}")
            named = self.json(f"point misdcq --nodes {options} {AT}")
            for key in ("rho", "amplification"):
                self.close(own[key], named[key], 1e-12)

    def test_a_stored_name_keeps_its_meaning(self):
        self.write("own.ini", "[scheme mixed]\nnodes = radau2\n")
        self.assertEqual(self.json(f"point mixed --schemes own.ini {AT}")["rho"],
                         self.json(f"point radau2 {AT}")["rho"])

    def test_what_has_no_meaning_is_refused(self):
        for scheme, words in (("classical --guess previous", "--guess"), ("constant --end quadrature", "--end"),
                              ("forcing-mean --nodes gauss2", "end at 1"), ("misdc --nodes gauss2 --end node", "--end"),
                              ("forcing-poly --nodes radau9", "at most 8"),
                              ("misdc --nodes radau2 --qdelta-d lu", "misdcq"),
                              ("misdcq --nodes radau2 --qdelta-a lu", "fe or pic"),
                              ("misdcq --nodes radau12 --qdelta min-sr-s", "at most 8")):
            self.refused(f"point {scheme} --d 0 --r 0", words)
        self.refused("map constant --guess previous --sweeps 2 --show error --json", "previous")
        self.write("own.ini", "[scheme own]\nnodes = radau2\nT_a = 1, 1\n")
        self.refused("schemes --schemes own.ini", "own.ini:3", "explicit")
