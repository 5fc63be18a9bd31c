"""Runs the built command in a scratch folder, and reads what it writes."""
import array
import ast
import csv
import json
import math
import os
import subprocess
import tempfile
import unittest
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
STABMAP = os.environ.get("STABMAP", str(ROOT / "build" / "stabmap"))
DATA = ROOT / "tests" / "data"
SANITIZED = os.environ.get("SANITIZED") == "true"


def npy_bytes(nested):
    """From nested lists of texts, or of real or complex numbers."""
    shape, flat = [], [nested]
    while isinstance(flat[0], list):
        shape.append(len(flat[0]))
        flat = [entry for row in flat for entry in row]
    if isinstance(flat[0], str):
        longest = max(map(len, flat))
        kind, data = f"U{longest}", "".join(text.ljust(longest, "\0") for text in flat).encode("utf-32-le")
    elif any(isinstance(x, complex) for x in flat):
        kind, data = "c16", array.array("d", [part for x in flat for part in (x.real, x.imag)]).tobytes()
    else:
        kind, data = "f8", array.array("d", flat).tobytes()
    header = f"{{'descr': '<{kind}', 'fortran_order': False, 'shape': {tuple(shape)}, }}".ljust(117) + "\n"
    return b"\x93NUMPY\x01\x00\x76\x00" + header.encode() + data


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.dir = Path(folder.name)

    def run_it(self, arguments, *more, status=0, env=None, **options):
        result = subprocess.run([STABMAP, *arguments.split(), *map(str, more)], cwd=self.dir, capture_output=True,
                                encoding="utf-8", env={**os.environ, **(env or {})}, timeout=600, **options)
        self.assertEqual(result.returncode, status, f"{arguments} {more}\n{result.stderr}")
        return result

    def json(self, arguments, *more, **options):
        return json.loads(self.run_it(arguments, *more, "--json", **options).stdout, parse_constant=self.fail)

    def refused(self, arguments, *words, more=(), status=2, **options):
        """It fails with one line that holds the words, and changes no file."""
        before = self.files()
        result = self.run_it(arguments, *more, status=status, **options)
        self.assertEqual((result.stdout, result.stderr.count("\n")), ("", 1), result.stderr)
        for word in words:
            self.assertIn(word, result.stderr)
        self.assertEqual(self.files(), before)

    def files(self):
        return {str(path.relative_to(self.dir)): path.is_file() and path.read_bytes() for path in self.dir.rglob("*")}

    def write(self, name, content):
        (self.dir / name).write_bytes(content if isinstance(content, bytes) else content.encode())

    def read(self, name):
        return (self.dir / name).read_bytes()

    def csv(self, name):
        return list(csv.DictReader(self.read(name).decode().splitlines()))

    def npy(self, name):
        """The shape, and the values in C order."""
        data = self.read(name)
        self.assertEqual(data[:8], b"\x93NUMPY\x01\x00")
        end = 10 + int.from_bytes(data[8:10], "little")
        header = ast.literal_eval(data[10:end].decode())
        self.assertEqual((header["descr"][1:], header["fortran_order"], end % 64), ("f8", False, 0))
        return header["shape"], list(array.array("d", data[end:]))

    def save(self, name, nested):
        """As a .npy file. Returns its name."""
        self.write(name, npy_bytes(nested))
        return name

    def savez(self, name, **arrays):
        """As an .npz file. Returns its name."""
        with zipfile.ZipFile(self.dir / name, "w") as file:
            for key, nested in arrays.items():
                file.writestr(key + ".npy", npy_bytes(nested))
        return name

    def matrices(self, row):
        """The options for the matrices, or numbers, a, d and r of a row of reference values."""
        if not isinstance(row["r"], list):
            return " ".join(f"--{key.replace('_', '-')} {row[key]}" for key in row if key[0] in "adr"
                            and key[1:] in ("", "_im"))

        def part(name):
            real, imaginary = row[name], row.get(name + "_im")
            return [[complex(x, y) for x, y in zip(*rows)] for rows in zip(real, imaginary)] if imaginary else real
        return " ".join(f"--{name}-matrix {self.save(name + '.npy', part(name))}" for name in "adr" if name in row)

    def png_chunks(self, name):
        data, at = self.read(name), 8
        while at < len(data):
            size = int.from_bytes(data[at:at + 4], "big")
            yield data[at + 4:at + 8], data[at + 8:at + 8 + size]
            at += size + 12

    def png_text(self, name):
        return {body.split(b"\0")[0].decode(): body.split(b"\0")[-1].decode()
                for kind, body in self.png_chunks(name) if kind in (b"tEXt", b"iTXt")}

    def png_size(self, name):
        return tuple(int.from_bytes(self.read(name)[at:at + 4], "big") for at in (16, 20))

    def close(self, got, want, relative, absolute=0.0):
        self.assertAlmostEqual(got, want, delta=max(relative * abs(want), absolute) if math.isfinite(want) else 0)


def classical_rho(d, r):
    return abs((d + r - 2 * d * r) / (2 * (d - 1) * (r - 1)))
