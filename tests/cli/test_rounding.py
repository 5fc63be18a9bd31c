"""Rounding error is never taken for a result."""
from support import Case

STIFF = "--d -1e12:-1e-2 --r -1e12:-1e-2 --x-scale log --y-scale log"


class Rounding(Case):
    def test_the_midpoint_rule_has_no_limit(self):
        for sweeps in 2, 3, 5:
            ask = f"max-dt misdcq --nodes gauss1 --qdelta lu --sweeps {sweeps} --d -1600 --r 0"
            (answer,) = self.json(ask)
            self.assertIsNone(answer["max_dt"])
            self.assertNotIn("nan", self.run_it(ask).stdout)

    def test_a_cluster_of_eigenvalues_near_1_keeps_its_digits(self):
        answer = self.json("point forcing-mixed --nodes radau3 --guess previous --d -7.66e9 --r -2.3e9 --sweeps 2")
        self.assertLess(answer["amplification_error"], 1e-12)
        self.close(answer["amplification"], 0.99999999768604, 0, answer["amplification_error"] + 5e-15)

    def test_a_step_that_has_lost_its_digits_is_undecided(self):
        for nodes in "gauss1", "gauss3", "lobatto3 --end quadrature":
            answers = self.json(f"check misdcq --nodes {nodes} --qdelta lu --show amplification {STIFF} --grid 48",
                                "--sweeps", "limit,5")
            self.assertEqual([answer["passed"] for answer in answers], [True, True])

    def test_stiff_steps_from_the_previous_guess_are_observed_rightly_or_not_at_all(self):
        for case in self.json("check forcing-poly --nodes lobatto2,lobatto3,lobatto4,radau3 --guess previous "
                              "--sweeps 1,3 "
                              "--d -1e12:-1e-2 --r -1e12:-1e-2 --x-scale log --y-scale log --grid 48"):
            self.assertEqual(case["disagree"], 0)
            self.assertGreater(case["agree"], 0.85 * case["cells"])

    def test_a_map_says_how_much_of_it_is_past_overflow(self):
        for show in "compare", "rho", "verdict", "sweeps-per-digit", "amplification":
            command = f"map constant --d -5:0 --r 400:1600 --grid 4 --show {show}"
            self.assertEqual(self.json(command)[0]["undefined_share"], 0.75, show)
            text = self.run_it(command + " -o m.npy").stdout
            self.assertIn("75.0% of the cells are on a pole or past overflow", text)
        self.assertNotIn("overflow", self.run_it("map constant --grid 4 --show sweeps-per-digit -o m.npy").stdout)
