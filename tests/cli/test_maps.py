"""The fields and curves that map and compare write."""
import cmath
import math

from support import Case, classical_rho


class Fields(Case):
    def test_npy_holds_cell_centres_with_d_along_x(self):
        self.run_it("map classical --dt 0.5 --d -8:0 --r=-6:-2 --grid 4x2 --show rho -o f.npy f.csv")
        shape, values = self.npy("f.npy")
        cells = [(d, r) for r in (-5, -3) for d in (-7, -5, -3, -1)]
        self.assertEqual(shape, (2, 4))
        self.assertEqual([(float(row["d"]), float(row["r"]), float(row["rho"])) for row in self.csv("f.csv")],
                         [(*cell, value) for cell, value in zip(cells, values)])
        for (d, r), value in zip(cells, values):
            self.close(value, classical_rho(d / 2, r / 2), 1e-12)

    def test_verdict_codes(self):
        self.run_it("map classical --d -0.5:2.5 --r -2:0 --grid 3x1 --show verdict -o v.npy")
        self.assertEqual(self.npy("v.npy")[1], [0, 3, 1])
        self.run_it("map classical --d -2e6:-1e6 --r -2e6:-1e6 --grid 1 --show verdict --max-sweeps 2000 -o v.npy")
        self.assertEqual(self.npy("v.npy")[1], [2])

    def test_log_axes_and_the_time_step_as_an_axis(self):
        self.run_it("map classical --d -1e4:-1 --x-scale log --dt 1e-4:1 --y-scale log --r -3 --grid 2 --show rho "
                    "-o f.npy")
        for value, (dt, d) in zip(self.npy("f.npy")[1], [(t, d) for t in (1e-3, 0.1) for d in (-1000, -10)]):
            self.close(value, classical_rho(d * dt, -3 * dt), 1e-12)

    def test_the_complex_plane(self):
        plane = "map classical --a -2:0 --a-im 0:2 --d 0 --r 0 --grid 1 --sweeps 1 -o f.npy --show"
        for show, expected in [("amplification", 1), ("error", abs(1j - cmath.exp(-1 + 1j)))]:
            self.run_it(plane, show)
            self.close(self.npy("f.npy")[1][0], expected, 1e-12)

    def test_threads_change_nothing(self):
        for threads in (1, 3):
            self.run_it(f"compare cubic radau2 --grid 50 --threads {threads} --size 500 -o {threads}.png "
                        f"{threads}.npy {threads}.csv")
        for extension in ("png", "npy", "csv"):
            self.assertEqual(self.read(f"1.{extension}"), self.read(f"3.{extension}"))

    def test_compare_reports_the_share_of_each_case(self):
        results = self.json("compare classical --dt 0.25,0.05 --d -100:100 --r -100:100 --grid 40 -o f.npy")
        centres = [-97.5 + 5 * i for i in range(40)]
        self.assertEqual(self.npy("f.npy")[0], (2, 40, 40))
        for result, dt in zip(results, (0.25, 0.05)):
            radii = [classical_rho(d * dt, r * dt) for d in centres for r in centres]
            self.assertTrue(sum(rho < 1 - 1e-12 for rho in radii) <= round(result["analytic_share"] * 1600)
                            <= sum(rho < 1 + 1e-12 for rho in radii))

    def test_boundary_vertices_lie_on_their_levels(self):
        self.run_it("map classical --d -5:5 --r -5:5 --grid 8 --contours 0.5 --boundary b.csv")
        rows = self.csv("b.csv")
        self.assertEqual({row["level"] for row in rows}, {"1", "0.5"})
        for row in rows:
            d, r = float(row["d"]), float(row["r"])
            if math.hypot(d - 1, r - 1) > 1e-3:  # where the poles cross, rho takes every value
                self.close(classical_rho(d, r), float(row["level"]), 1e-6)

    def test_the_coefficient_test_errs_both_ways(self):
        result, = self.json("map lobatto3 --show coefficients --d -2:1 --r 0.6:1.6 --grid 100")
        self.assertGreater(min(result["passes_but_diverges"], result["fails_but_converges"]), 30)
