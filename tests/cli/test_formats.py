"""Matrices as NumPy, SciPy, Octave and PETSc write them. tests/data/formats holds the same few in every format."""
import zipfile

from support import DATA, Case

FORMATS = DATA / "formats"
J = [[-2500.0, 0, 0], [2000, -40, 7], [0, 40, -0.5]]
C = [[-2500 + 3j, 0, 0], [2000, -40, 7 - 20j], [5j, 40, -0.5]]
STACK = [[[x / share for x in row] for row in J] for share in (4, 1, 2, 8)]
OTHERS = {"complex.npz": C, "numpy-repr.txt": C, "octave-complex.txt": C, "numpy-stack.txt": STACK}
VARIABLES = {"several.npz": {"J": J, "C": C, "stack": STACK}, "octave.mat": {"S": J, "stack": STACK},
             "several.mat": {"J": J, "C": C, "stack": STACK, "cube": STACK[:3]},
             "octave-save.txt": {"J": J, "S": J, "C": C, "stack": STACK}}


class Formats(Case):
    def answer(self, path):
        """Diffusion does not commute with these, so a transposed or conjugated matrix shows."""
        other = self.save("d.npy", [[-90, 30j, 5], [0, -20, 11], [3, 0, -700]])
        got = self.json(f"point classical --dt 0.01 --sweeps 2 --d-matrix {other} --r-matrix", path)
        return got["rho"], got["amplification"], got.get("state")

    def test_every_format_gives_what_npy_does(self):
        compared = 0
        for path in sorted(FORMATS.iterdir()):
            for name, matrix in VARIABLES.get(path.name, {None: OTHERS.get(path.name, J)}).items():
                with self.subTest((path.name, name)):
                    self.assertEqual(self.answer(f"{path}:{name}" if name else path),
                                     self.answer(self.save("r.npy", matrix)))
                    compared += 1
        self.assertGreater(compared, 35)
        self.assertNotEqual(self.answer(self.save("r.npy", [list(row) for row in zip(*J)])),
                            self.answer(self.save("r.npy", J)))

    def test_the_spectrum_options_read_them_too(self):
        ask = "max-dt classical --sweeps 2 --d 0 --r 0 --a-spectrum"
        for path in (DATA / "awkward" / "petsc.txt", DATA / "awkward" / "matrix.txt", FORMATS / "csr.npz",
                     FORMATS / "petsc-aij.bin", f"{FORMATS}/several.mat:stack"):
            result = self.run_it(ask, path)
            self.assertRegex(result.stderr, "far from normal.*--a-matrix")
            self.close(self.json(ask, path)[0]["max_dt"], 0.0008, 1e-5)

    def test_several_variables_are_listed(self):
        for name, variables in VARIABLES.items():
            for choice in "", ":other":
                self.refused("point classical --d 0 --r-matrix", name, *(f"'{key}'" for key in variables),
                             more=[f"{FORMATS / name}{choice}"])
        self.refused("point classical --d 0 --r-matrix", "not an array", more=[f"{FORMATS}/several.mat:title"])
        self.refused("point classical --d 0 --r-matrix", "no variables", more=[f"{FORMATS}/array.mtx:J"])

    def test_a_file_that_is_cut_short_is_refused(self):
        for name in "csr.npz", "one.mat", "sparse.mat", "version-4.mat", "petsc-aij.bin", "petsc-dense.bin":
            whole = (FORMATS / name).read_bytes()
            for lost in 3, 8, 24, len(whole) // 2:
                with self.subTest((name, lost)):
                    self.write(name, whole[:-lost])
                    self.refused(f"point classical --d 0 --r-matrix {name}", name)

    def test_an_archive_past_the_limit_is_refused_by_its_heading(self):
        header = "{'descr': '<f8', 'fortran_order': False, 'shape': (90000, 400, 400), }".ljust(117) + "\n"
        with zipfile.ZipFile(self.dir / "huge.npz", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("J.npy", b"\x93NUMPY\x01\x00\x76\x00" + header.encode() + bytes(10 ** 7))
        self.refused("point classical --d 0 --r-matrix huge.npz", "huge.npz", "limit")
