"""Flows: states with their own velocities, the practical limit, and the cause of a limit."""
import math
import zipfile
from array import array

from picture import Picture
from support import DATA, ROOT, SANITIZED, Case

FLAME = ROOT / "regions" / "h2-flame.npz"
ON_FLAME = f"max-dt pelelmex --margin 0.01 --flow {FLAME}"

# The first state grows, at long waves. The last has the fastest gas, and in it only "b" diffuses.
SMALL = {"r": [[[2.0, 1.0], [-3.0, -1.0]], [[-1.0, 0.0], [0.5, -2.0]], [[0.0, 0.0], [0.0, -1.0]]],
         "diffusivity": [[0.2, 2.5], [0.3, 0.1], [0.0, 1.0]], "velocity": [0.1, -0.5, 2.0], "names": ["a", "b"],
         "T": [300.0, 900.0, 1500.0]}
ASKED = "max-dt pelelmex --sweeps 3 --margin 0.01 --dx 1"


class Flame(Case):
    def test_the_predictions_that_were_set_against_a_simulation(self):
        """The table's figures are from sampling. Where a kink's wave fails earlier, that wave is beside the figure."""
        data = zipfile.ZipFile(FLAME).read("velocity.npy")
        own = array("d", data[-24 * 8:])
        rows = [(34e-6, own, (4.182, 0.39973), 4.802, 4.802, 4.802),
                (34e-6, [0.0], 6.531, 10.97, 127.1, 35.59),
                (34e-6, [u - 1.223 for u in own], (4.730, 0.39973), 5.799, 5.799, 5.799),
                (34e-6, [u - 4.223 for u in own], 6.537, 11.09, 11.39, 11.39),
                (136e-6, own, (6.204, 1.28543), (13.31, 1.28543), 19.21, 19.21),
                (100e-6, [3.32], (5.330, 1.24712), (11.23, 0.91279), 30.27, 30.27),
                (34e-6, [2.0], (5.506, 0.39973), (11.52, 0.30082), 17.09, 17.09)]
        for dx, velocities, *wanted in rows[:0] if SANITIZED else rows:
            velocity = self.save("u.npy", list(velocities))
            answers = self.json(f"{ON_FLAME} --sweeps 1,2 --dx {dx} --velocity {velocity}")
            found = [(answer[dt], answer[point]) for dt, point in (("max_dt", "limiting_point"),
                     ("practical_dt", "practical_point")) for answer in answers]
            for (dt, point), want in zip(found, wanted):
                with self.subTest(dx=dx, want=want):
                    self.assertTrue(point["confirmed"])
                    if isinstance(want, tuple):
                        self.close(point["wavenumber"], want[1], 1e-4)
                        self.assertTrue(0.96 < 1e6 * dt / want[0] < 1)
                    else:
                        self.assertTrue(0.997 < 1e6 * dt / want < 1.0002, dt)

    def test_the_cause_is_in_the_users_terms(self):
        report = self.run_it(f"{ON_FLAME} --sweeps 2 --dx 34e-6").stdout
        for words in ("T = 1970", "2 cells long", "N2 (75%)", "simply the Courant", "Stay under", "order --error"):
            self.assertIn(words, report)


class Flows(Case):
    def setUp(self):
        super().setUp()
        self.savez("flow.npz", **SMALL)

    def alone(self, state, velocity=None):
        """The options for one state, with no flow."""
        return (f"--r-matrix {self.save('r.npy', SMALL['r'][state])} "
                f"--diffusivity {self.save('nu.npy', SMALL['diffusivity'][state])} "
                f"--velocity {SMALL['velocity'][state] if velocity is None else velocity}")

    def test_each_state_has_its_own_velocity_and_limits(self):
        got, = self.json(f"{ASKED} --flow flow.npz -o limits.csv")
        rows = self.csv("limits.csv")
        for state in range(3):
            want, = self.json(f"{ASKED} {self.alone(state)}")
            for key in "max_dt", "practical_dt":
                self.close(got["by_state"][state][key], want[key], 1e-6)
                self.close(float(rows[state][key]), want[key], 1e-6)
            self.assertEqual(float(rows[state]["T"]), SMALL["T"][state])
        for key in "max_dt", "practical_dt":
            self.close(got[key], min(entry[key] for entry in got["by_state"]), 1e-6)
        self.assertGreater(got["by_state"][0]["practical_dt"], 1.2 * got["by_state"][0]["max_dt"])
        self.assertEqual(got["by_state"][1]["practical_dt"], got["by_state"][1]["max_dt"])

    def test_the_courant_limit_is_told_from_others(self):
        got, = self.json(f"{ASKED} --flow flow.npz --state 2")
        self.close(got["max_dt"], 0.5 * 1.005, 1e-3)
        for point in got["limiting_point"], got["practical_point"]:
            self.assertEqual((point["labels"], point["variables"]), ({"T": 1500}, ["a"]))
            self.close(point["wavelength_in_cells"], 2, 1e-6)
        self.assertTrue(got["courant_limited"])
        self.assertFalse(self.json(f"{ASKED} --flow flow.npz --state 0")[0]["courant_limited"])

    def test_the_practical_limit_is_that_of_a_dense_scan(self):
        limit = self.json(f"{ASKED} {self.alone(0)}")[0]["practical_dt"]
        where = f"pelelmex --sweeps 3 --dx 1 {self.alone(0)}"
        self.run_it(f"map {where} --wavenumber 0:{math.pi} --dt 1e-12:{1.02 * limit} --grid 400x102 -o m.npy")
        values = self.npy("m.npy")[1]
        exponent = math.log(self.json(f"point {where} --dt 1")["exact_amplification"])
        fails = [max(values[400 * k:400 * (k + 1)]) > 1.01 * math.exp(exponent * limit * (k + 0.5) / 100)
                 for k in range(102)]
        self.assertEqual(fails.index(True), 100)

    def test_there_is_no_practical_limit_for_rho_or_off_a_grid(self):
        for options in "constant --dx 1 --flow flow.npz", "constant --sweeps 2 --d -400 --r 15":
            self.assertIsNone(self.json("max-dt " + options)[0]["practical_dt"])
            self.assertNotIn("practical", self.run_it("max-dt " + options).stdout)

    def test_a_range_of_velocities_allows_no_more_than_any_within_it(self):
        for state, scheme in (0, "pelelmex --sweeps 3"), (1, "ars222"):
            asked = f"max-dt {scheme} --margin 0.01 --dx 1"
            whole, = self.json(f"{asked} {self.alone(state, '-0.2:0.5')}")
            each = [self.json(f"{asked} {self.alone(state, k / 40)}")[0] for k in range(0, 21, 4 if SANITIZED else 1)]
            for key in "max_dt", "practical_dt":
                least = min(answer[key] or math.inf for answer in each)
                self.assertTrue(0.98 * least < whole[key] <= least * (1 + 1e-6), (scheme, key, whole[key], least))

    def test_options_replace_parts(self):
        self.write("u.txt", "0.1\n0.1\n0.1\n")
        want, = self.json(f"{ASKED} --flow {self.savez('slow.npz', **SMALL | {'velocity': [0.1] * 3})}")
        for velocity in "0.1", "u.txt":
            self.assertEqual(self.json(f"{ASKED} --flow flow.npz --velocity {velocity}")[0]["max_dt"], want["max_dt"])
        want, = self.json(f"{ASKED} --flow {self.savez('even.npz', **SMALL | {'diffusivity': [[3.0, 3.0]] * 3})}")
        self.close(self.json(f"{ASKED} --flow flow.npz --diffusivity 3")[0]["max_dt"], want["max_dt"], 1e-9)

    def test_a_flow_goes_wherever_a_stack_does(self):
        got = self.json("point pelelmex --sweeps 2 --dx 1 --dt 0.7 --flow flow.npz")
        want = [self.json(f"point pelelmex --sweeps 2 --dx 1 --dt 0.7 {self.alone(state)}") for state in range(3)]
        for key in "rho", "amplification", "observed_amplification":
            self.close(got[key], max(each[key] for each in want), 1e-7)
        for velocity in "", "--velocity 0:1":
            case, = self.json(f"check pelelmex --sweeps 2 --dx 0.5:2 --dt 0.1:1 --grid 5 --flow flow.npz {velocity}")
            self.assertEqual(case["agree"], 25)
        self.run_it("map pelelmex --sweeps 2 --dx 0.5:2 --dt 0.1:1 --grid 8 --flow flow.npz -o m.png m.html")
        self.assertTrue(self.json("design --nodes radau2 --dx 1 --dt 0.2 --flow flow.npz")["found"])
        (self.dir / "set").mkdir()
        self.savez("set/own.npz", **SMALL)
        self.write("set/a.ini", "[figure a]\ncommand = max-dt\nscheme = pelelmex\nsweeps = 3\nmargin = 0.01\ndx = 1\n"
                   "flow = own.npz\n")
        self.assertEqual(self.json("figures set/a.ini -o out")[0]["result"][0]["max_dt"],
                         self.json(f"{ASKED} --flow flow.npz")[0]["max_dt"])

    def test_matlab_files_give_the_same(self):
        want, = self.json(f"{ASKED} --flow flow.npz")
        for name in "flow-cells.mat", "flow-characters.mat":
            got, = self.json(f"{ASKED} --flow {DATA / 'flows' / name}")
            self.assertEqual((got["max_dt"], got["limiting_point"]), (want["max_dt"], want["limiting_point"]))

    def test_every_one_of_many_states_gets_its_own_limit(self):
        speeds = [1 + (7 * k) % 40 for k in range(150)]
        self.savez("many.npz", r=[[[-1.0]]] * 150, velocity=speeds, T=list(range(150)))
        got, = self.json("max-dt pelelmex --sweeps 1 --dx 1e-6 --flow many.npz -o many.png")
        for speed, entry in zip(speeds, got["by_state"], strict=True):
            self.close(entry["max_dt"], 1e-6 / speed, 1e-4)

    def test_names_and_labels_stay_text(self):
        self.savez("odd.npz", **SMALL | {"names": ["<b>a&", "=b"], "<i>x": [3.0, 2.0, 1.0],
                                         "zone": ["=1+1", "b,c", "é"]})
        picture = Picture(self, f"{ASKED} --flow odd.npz --against <i>x")
        self.assertIn("<i>x of the state", picture.text)
        self.assertEqual(picture.json[0]["limiting_point"]["variables"][0], "<b>a&")
        self.run_it(f"{ASKED} --flow odd.npz -o odd.csv")
        self.assertEqual([row["zone"] for row in self.csv("odd.csv")[:3]], ["'=1+1", "b,c", "é"])

    def test_a_velocity_under_another_name_gets_a_warning(self):
        self.savez("u.npz", r=SMALL["r"], diffusivity=SMALL["diffusivity"], u=SMALL["velocity"])
        self.assertIn("name it 'velocity'", self.run_it(f"{ASKED} --flow u.npz").stderr)

    def test_bad_input_gets_one_line(self):
        self.savez("bad.npz", J=SMALL["r"])
        self.refused(f"{ASKED} --flow bad.npz", "bad.npz", "'r'")
        for name, value, word in (("velocity", [1.0, 2.0], "3 states"), ("T", [1.0, 2.0], "3 states"),
                                  ("diffusivity", [[1.0] * 4] * 3, "2 variables"), ("names", ["a"], "2 variables"),
                                  ("velocity", [1.0, math.nan, 1.0], "finite"), ("names", ["a", "a"], "twice"),
                                  ("velocity", [1.0, math.inf, 1.0], "finite"), ("velocity", [1j, 1, 1], "complex"),
                                  ("velocity", ["a", "b", "c"], "text"), ("names", [1.0, 2.0], "numbers"),
                                  ("diffusivity", [[1.0, -1.0]] * 3, "negative")):
            self.savez("bad.npz", **SMALL | {name: value})
            self.refused(f"{ASKED} --flow bad.npz -o a.png", f"bad.npz:{name}", word)
        self.save("two.npy", [1.0, 2.0])
        for options, *words in (("--velocity two.npy", "two.npy", "3"), ("--velocity nan", "--velocity"),
                                ("--velocity 0:inf", "--velocity"), ("--against P -o a.png", "--against", "T"),
                                ("--d -1", "--d", "grid")):
            self.refused(f"{ASKED} --flow flow.npz {options}", *words)
        self.refused(f"{ASKED} --flow two.npy", "two.npy", ".npz")


class Accuracy(Case):
    def test_a_growing_solution_is_told_to_stop_sooner(self):
        self.assertIn("shorter --t-end", self.run_it("order classical --d -1 --r 40 --sweeps 2 --error 1e-3").stdout)
        self.assertNotIn("shorter --t-end", self.run_it("order classical --sweeps 2 --error 1e-18").stdout)
