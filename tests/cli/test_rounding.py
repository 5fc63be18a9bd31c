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
