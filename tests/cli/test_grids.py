"""Periodic grids: reference values, Courant limits, flames and bad input."""
import csv
import math

from support import DATA, ROOT, SANITIZED, Case


def flame(folder, name, dx):
    return f"--dx {dx} --r-matrix {folder}/{name}-jacobians.npy --diffusivity {folder}/{name}-diffusivities.npy"


H2, CH4 = flame(ROOT / "regions", "h2", 34e-6), flame(DATA, "ch4", 44e-6)
PREVIOUS = "constant --guess previous --margin 0.01 --sweeps"


class Values(Case):
    def test_every_reference_row_by_both_paths(self):
        rows = list(csv.DictReader((DATA / "grids.csv").read_text().splitlines()))
        self.assertGreater(len(rows), 30)
        for row in rows:
            options = [f"--{key}={value}" for key, value in list(row.items())[1:10] if value]
            with self.subTest(options):
                got = self.json(f"point {row['scheme']} --sweeps 1,4", *options)
                if row["rho"]:
                    self.close(got["rho"], float(row["rho"]), 1e-9)
                    self.close(got["observed_rate"], float(row["rho"]), 1e-6)
                for step in got["steps"]:
                    for key in "amplification", "observed_amplification":
                        self.close(step[key], float(row[f"amplification_{step['sweeps']}"]), 1e-7, 1e-12)

    def test_the_worst_wave_is_that_of_a_dense_scan(self):
        for options in ("pelelmex --sweeps 2 --r -3 --courant 0.9 --diffusion-number 40",
                        "lobatto3 --sweeps 2 --r -1+2i --courant 1.5 --diffusion-number 0.1 --advection upwind3",
                        "ark436 --r 0 --courant 1.4 --diffusion-number 0.01 --advection spectral --diffusion spectral"):
            worst = self.json("point " + options)["amplification"]
            self.run_it(f"map {options} --wavenumber -3.1416:3.1416 --dt 0.999999:1.000001 --grid 20001x1 -o m.npy")
            self.assertLessEqual(max(self.npy("m.npy")[1]), worst * (1 + 1e-9))
            self.close(max(self.npy("m.npy")[1]), worst, 1e-3)

    def test_any_two_of_a_grids_numbers_fix_the_others(self):
        want = self.json("point pelelmex --sweeps 2 --velocity -2 --diffusivity 3 --r -5 --dx 0.5 --dt 0.2")
        for given in ("--dx 0.5 --courant 0.8", "--dt 0.2 --diffusion-number 2.4",
                      "--courant 0.8 --diffusion-number 2.4"):
            got = self.json(f"point pelelmex --sweeps 2 --velocity 2 --diffusivity 3 --r -5 {given}")
            for key in "dx", "dt", "courant", "diffusion_number", "rho", "amplification":
                self.close(got[key], want[key], 1e-9)

    def test_real_steps_on_a_ring_agree_over_whole_maps(self):
        self.save("r.npy", [[1.0, -1.0], [2.0, -2.0]])
        self.save("nu.npy", [[[0.25, 0.1], [0.05, 2.5]]])
        for options in ("pelelmex --courant 0:1.3 --r -8:1 --diffusion-number 2 --sweeps 2",
                        "linear constant --dx 0.01:0.2 --dt 0.005:0.2 --diffusivity 1 --r -5",
                        "strang ark324 --wavenumber 0:3.14 --dt 0.1:3 --dx 1 --velocity 1 --advection upwind5 "
                        "--diffusion centred4 --diffusivity nu.npy --r-matrix r.npy"):
            for case in self.json(f"check {options} --grid 10"):
                self.assertGreater(case["agree"], 95)

    def test_growth_is_the_ratio_of_the_numbers_beside_it(self):
        self.save("r.npy", [[[1.0, -1.0], [2.0, -2.0]], [[0.3, -1.0], [0.0, -2.0]]])
        self.save("nu.npy", [0.25, 2.5])
        command = "point constant --sweeps 2 --dx 1 --dt 3 --r-matrix r.npy --diffusivity nu.npy"
        got = self.json(command)
        place = got["growth_at"]
        self.close(got["growth"], place["amplification"] / max(1, place["exact_amplification"]), 1e-12)
        self.assertGreater(got["amplification"], 1.1 * place["amplification"])
        there = self.json(f"{command} --state {place['state']} --wavenumber {place['wavenumber']}")
        self.close(there["amplification"], place["amplification"], 1e-12)
        self.assertRegex(self.run_it(command).stdout,
                         f"{got['growth']:.6g} +{place['amplification']:.6g} +{place['exact_amplification']:.6g} ")

    def test_an_error_is_the_worst_over_waves_of_either_sign(self):
        for name, sign in ("up", 1), ("down", -1):
            self.run_it(f"order classical --sweeps 2 --dx 0.3 --velocity 1 --r {3 * sign}i -o {name}.csv")
        for up, down in zip(self.csv("up.csv"), self.csv("down.csv"), strict=True):
            self.close(float(up["error"]), float(down["error"]), 1e-4)


class Limits(Case):
    def test_courant_limits_of_runge_kutta_and_of_picard_sweeps(self):
        limits = {"centred2": (1.73205, 2.82843), "centred4": (1.26223, 2.06120), "upwind1": (1.25637, 1.39265),
                  "upwind3": (1.62589, 1.74527), "upwind5": (1.43498, 1.73198),
                  "spectral": (math.sqrt(3) / math.pi, math.sqrt(8) / math.pi)}
        for stencil, wanted in limits.items():
            for schemes in "rk3 rk4", "misdcq --nodes lobatto3 --qdelta-a pic --sweeps 3,4":
                for got, want in zip(self.json(f"max-dt {schemes} --dx 0.1 --velocity 2 --advection {stencil}"),
                                     wanted):
                    self.close(got["courant"], want, 1e-5)
                    self.assertTrue(got["confirmed"])

    def test_godunov_is_stable_up_to_a_courant_number_of_one(self):
        for diffusivity in 0, 0.3, 1e4:
            for got in self.json(f"max-dt pelelmex --sweeps 1,2,3 --dx 1 --velocity 1 --diffusivity {diffusivity}"):
                self.assertGreater(got["courant"], 1 - 1e-6)
                self.assertTrue(diffusivity or got["courant"] < 1.00001)

    def test_windows_that_coarse_samples_step_over(self):
        """Where two growing eigenvalues meet, where a third overtakes them, and short of the end of growth."""
        for options, margin, reaction, diffusivities in (
                ("classical --sweeps 2 --dx 0.2", 0.01,
                 [[-1.676, 2.107, -0.901], [-3.626, 4.114, 4.244], [-7.022, 4.441, -0.007]], [0.0036, 0.308, 0.038]),
                ("constant --sweeps 2 --dx 0.0194 --velocity 0.375 --advection upwind1", 0.01,
                 [[5.284, 21.94, -17.01], [-5.565, 0.14, 0.368], [-4.184, -2.329, -0.431]], [0.0028, 0.288, 0.112]),
                ("constant --guess previous --sweeps 1 --dx 0.097", 0.1, [[25.95, -4.397], [-0.308, -0.219]],
                 [0.502, 0.52])):
            options += f" --r-matrix {self.save('r.npy', reaction)} --diffusivity {self.save('nu.npy', diffusivities)}"
            got, = self.json(f"max-dt {options} --margin {margin}")
            dt = got["max_dt"]
            scan = f"map {options} --dt {0.998 * dt}:{0.999 * dt} --wavenumber 0:3.1416 --grid 20000x1"
            self.run_it(scan + " -o step.npy")
            self.run_it(scan + " --show order-star -o ratio.npy")
            worst = max(map(min, self.npy("step.npy")[1], self.npy("ratio.npy")[1]))
            self.assertTrue(got["confirmed"] and 1 + 0.9 * margin < worst <= 1 + margin, (options, worst))

    def near_bound(self, options, bound):
        """The published limits come from dense sampling, and are upper bounds."""
        got, = self.json("max-dt " + options)
        self.close(got["max_dt"], bound, 0.003)
        self.assertTrue(got["confirmed"], options)
        return got

    def test_small_systems_for_which_pairing_finds_no_limit(self):
        self.save("r.npy", [[[1.0, -1.0], [2.0, -2.0]], [[-2.0, -1.0], [2.0, 1.0]]])
        self.save("nu.npy", [[0.25, 2.5], [0.0, 0.25]])
        for scheme, state, bound in (("constant", 0, 3.8624), ("classical", 0, 5.8906), ("lobatto3", 0, 13.454),
                                     (PREVIOUS + " 1", 1, 3.9019)):
            got = self.near_bound(f"{scheme} --dx 1 --r-matrix r.npy --diffusivity nu.npy --state {state} --pairing",
                                  bound)
            self.assertIsNone(got["max_dt_by_pairing"])

    def test_flames(self):
        moving = "pelelmex --velocity 2 --margin 0.01 --sweeps"
        rows = [(f"constant {H2}", 28.144, 5, math.pi), (f"classical {H2}", 7.9447, 5, 0),
                (f"{PREVIOUS} 1 {H2}", 7.0755, 5, 0.456), (f"{PREVIOUS} 2 {H2}", 16.582, 5, math.pi),
                (f"{moving} 1 {H2}", 5.4369, 5, 0.522), (f"{moving} 2 {H2}", 17.405, 6, 2.75),
                (f"{PREVIOUS} 2 {CH4}", 16.098, 7, 0.3785)]  # sampling gave 16.241, which this wave fails
        for options, microseconds, state, wavenumber in rows[::4] if SANITIZED else rows:
            point = self.near_bound(options, 1e-6 * microseconds)["limiting_point"]
            self.assertEqual(point["state"], state)
            self.close(point["wavenumber"], wavenumber, 0.03, 0.01)

    def test_the_limit_by_state_and_by_spacing(self):
        got, = self.json(f"max-dt {PREVIOUS} 1 {H2} --pairing -o flame.png")
        self.close(got["max_dt_by_pairing"], 8.82e-6, 0.005)
        self.close(got["by_state"][4]["max_dt"], self.json(f"max-dt {PREVIOUS} 1 {H2} --state 4")[0]["max_dt"], 1e-4)
        got, = self.json("max-dt linear --dx 0.01:0.2 --diffusivity 1 --r -5 -o mesh.png")
        self.assertEqual(got["max_dt"], self.json("max-dt linear --dx 0.01 --diffusivity 1 --r -5")[0]["max_dt"])
        self.close(got["max_dt"], self.json("max-dt linear --d -40000:0 --r -5")[0]["max_dt"], 1e-6)
        self.close(got["diffusion_number"], got["max_dt"] / 0.01 ** 2, 1e-12)
        self.assertGreater(got["by_dx"][-1]["max_dt"], 10 * got["by_dx"][0]["max_dt"])


class BadInput(Case):
    def test_each_gets_one_line(self):
        self.save("r.npy", [[1.0, -1.0], [2.0, -2.0]])
        self.save("three.npy", [1.0, 2.0, 3.0])
        self.save("negative.npy", [1.0, -2.0])
        for options, *words in (
                ("constant --dx 1 --diffusivity 1 --d -1", "--d:", "grid"),
                ("constant --dx 1 --velocity 1 --a-im 1", "--a-im:", "grid"),
                ("constant --dx 1 --diffusivity -1", "--diffusivity", "negative"),
                ("constant --dx 1 --diffusivity negative.npy", "negative.npy", "-2"),
                ("constant --dx 0 --diffusivity 1", "--dx", "not positive"),
                ("constant --diffusivity 1", "--dx", "missing"),
                ("constant --dx 1", "velocity"),
                ("constant --dx 1 --diffusivity three.npy --r-matrix r.npy", "three.npy", "3", "r.npy", "2"),
                ("constant --dx 1 --dt 1 --velocity 1 --courant 1", "--dt", "already"),
                ("classical --dx 1 --velocity 1 --advection godunov", "--advection", "constant"),
                ("pelelmex --dx 1 --velocity 1 --advection upwind1", "--advection", "Godunov"),
                ("pelelmex --d -1 --r 0 --a 1i", "Godunov", "grid")):
            self.refused("point " + options, *words)
