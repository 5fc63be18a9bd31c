"""What users stored from earlier releases still opens, and the commands that they scripted still answer alike."""
import csv
import json
import math
import os
import shutil
import subprocess
import unittest

from support import ROOT, SANITIZED, Case

KEPT = ROOT / "tests" / "data" / "version-1"
KEPT_1_1 = ROOT / "tests" / "data" / "version-1.1"
KEPT_1_2 = ROOT / "tests" / "data" / "version-1.2"
# Release 1.2's values of these depended on the variables' units. The keys remain.
CORRECTED = {"transient_growth"}


class Release(Case):
    def holds(self, new, old, where):
        """Everything in the old document is in the new one."""
        if isinstance(old, dict):
            for key, value in old.items():
                self.assertIn(key, new, where)
                if key not in CORRECTED:
                    self.holds(new[key], value, f"{where}.{key}")
        elif isinstance(old, list):
            self.assertEqual(len(new), len(old), where)
            for i, (got, want) in enumerate(zip(new, old)):
                self.holds(got, want, f"{where}[{i}]")
        elif isinstance(old, float) and math.isfinite(old):
            # Observed rates are the least certain numbers there.
            self.assertAlmostEqual(new, old, delta=1e-3 * abs(old) + 1e-9, msg=where)
        else:
            self.assertEqual(new, old, where)


class Version1(Release):
    def test_json(self):
        for name in ("points.csv", "schemes.ini"):
            self.write(name, (KEPT / name).read_bytes())
        for command, old in json.loads((KEPT / "answers.json").read_text()).items():
            self.holds(self.json(command), old, command)

    def test_data_files(self):
        self.run_it("map radau2 cubic --show rho --grid 6x4 -o map.npy map.csv")
        self.run_it("point constant --dt 0.125 -o point.csv --points", KEPT / "points.csv")
        self.write("old.npy", (KEPT / "map.npy").read_bytes())
        self.holds(list(self.npy("map.npy")), list(self.npy("old.npy")), "npy")
        for name in ("map.csv", "point.csv"):
            new, old = (list(csv.reader(path.read_text().splitlines())) for path in (self.dir / name, KEPT / name))
            self.holds([[number_or_text(cell) for cell in row[:len(old[0])]] for row in new],
                       [[number_or_text(cell) for cell in row] for row in old], name)

    def test_c_program(self):
        program = os.environ.get("RELEASED_PROGRAM", ROOT / "build" / "tests" / "released_program")
        for env in ({}, {"OMP_STACKSIZE": "16K"}, {"OMP_NUM_THREADS": "100000"}):
            self.assertEqual(subprocess.check_output([program], env={**os.environ, **env}, timeout=60),
                             b"rho = 0.46296, largest dt = 0.934862\n")

    def test_region_files(self):
        self.assertEqual(len(self.json("figures", KEPT / "regions")), 34)


class Version1_1(Release):
    def test_json(self):
        for name in ("spectrum.txt", "designed.ini"):
            self.write(name, (KEPT_1_1 / name).read_bytes())
        for command, old in json.loads((KEPT_1_1 / "answers.json").read_text()).items():
            self.holds(self.json(command), old, command)

    def test_a_design_has_its_keys_and_is_no_worse(self):
        ((command, old),) = json.loads((KEPT_1_1 / "design.json").read_text()).items()
        new = self.json(command)
        self.assertLessEqual(set(old), set(new))
        self.assertLessEqual(new["worst_contraction"], old["worst_contraction"] * 1.001)
        self.close(new["baselines"]["lu"]["worst_rho"], old["baselines"]["lu"]["worst_rho"], 1e-6)

    def test_a_matrix_still_stands_for_its_eigenvalues(self):
        (answer,) = self.json("max-dt lobatto3 --sweeps 4 --d 0 --r 0 --a-spectrum", KEPT_1_1 / "matrix.mtx")
        self.close(answer["max_dt"], 0.0464174, 2e-6)

    def test_c_program(self):
        program = os.environ.get("RELEASED_PROGRAM", str(ROOT / "build" / "tests" / "released_program")) + "_1_1"
        self.assertEqual(subprocess.check_output([program], timeout=60), (KEPT_1_1 / "program.txt").read_bytes())

    def test_region_files(self):
        self.assertEqual(len(self.json("figures", KEPT_1_1 / "regions")), 10)


class Version1_2(Release):
    def test_json(self):
        shutil.copytree(KEPT_1_2, self.dir, dirs_exist_ok=True)
        for command, old in json.loads((KEPT_1_2 / "answers.json").read_text()).items():
            self.holds(self.json(command), old, command)

    def test_c_program(self):
        program = os.environ.get("RELEASED_PROGRAM", str(ROOT / "build" / "tests" / "released_program")) + "_1_2"
        self.assertEqual(subprocess.check_output([program], timeout=60), (KEPT_1_2 / "program.txt").read_bytes())

    @unittest.skipIf(SANITIZED, "its flames take minutes there, and test_grids runs the same code")
    def test_region_files(self):
        self.assertEqual(len(self.json("figures", KEPT_1_2 / "regions")), 9)


def number_or_text(cell):
    try:
        return float(cell)
    except ValueError:
        return cell
