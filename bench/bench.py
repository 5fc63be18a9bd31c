#!/usr/bin/python3
"""usage: bench.py BUILD_FOLDER    Runs stabmap and the baselines side by side, and prints Markdown tables."""
import importlib
import io
import os
import random
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[1]
FIRST_RELEASE = "75d192b"
PATIENCE = 40  # seconds, after which one of its jobs is not repeated
WINDOW = "--d -25:25 --r -25:25"
VERDICTS = f"map lobatto3 {WINDOW} --show verdict -o v.npy"
JOBS = [  # what it is, the baseline, the command
    ("lobatto3 verdicts, 1024², to .npy", "empirical", f"{VERDICTS} --grid 1024"),
    ("cubic ρ, 512², to .npy", "analytic", f"map cubic {WINDOW} --show rho --grid 512 -o v.npy"),
    ("classical ρ, 1024², to a PNG", "figure", f"map classical {WINDOW} --show rho --grid 1024 -o v.png"),
]
WAITS = [  # the jobs that are set against the first release
    ("the first release's 34 figures", "figures release/regions -o out"),
    ("`max-dt`, nine nodes, a box", "max-dt forcing-poly --nodes lobatto9 --d -1600:0 --r -5:2.5 --a-im 5"),
    ("`pde cubic`, 4000 intervals, 100 steps",
     "pde cubic --intervals 4000 --dt 0.002 --a -2 --r -32 --t-end 0.2 --sweeps 6"),
    ("256² bistable map of `constant`", f"map constant --problem bistable --y0 0.9 {WINDOW} --grid 256 -o v.png"),
    ("`point` on a million rows", "point lobatto3 --dt 0.1 --points points.csv -o v.csv"),
    ("lobatto3 verdicts, 2048²", f"{VERDICTS} --grid 2048"),
]
# In each lobatto3 sweep: two old values in each of the two substeps, and one start. See empirical/sweep_kernel.c.
FMAS_IN_A_SWEEP = 5


class Bench:
    def __init__(self, build: Path) -> None:
        self.build = build

    def once(self, arguments: str, isa: str = "") -> float:
        """The whole process's seconds."""
        start = time.perf_counter()
        subprocess.run([self.build / "stabmap", *arguments.split()], stdout=subprocess.DEVNULL,
                       stderr=subprocess.DEVNULL, env={**os.environ, "STABMAP_ISA": isa}, check=True)
        return time.perf_counter() - start

    def seconds(self, arguments: str, runs: int = 5, isa: str = "") -> float:
        return statistics.median(self.once(arguments, isa) for _ in range(runs))

    def megabytes(self, arguments: str) -> float:
        """A child's peak counts its parent's size at the fork, so the parent is GNU time, which is tiny."""
        subprocess.run(["/usr/bin/time", "-f", "%M", "-o", "peak", self.build / "stabmap", *arguments.split()],
                       stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
        return int(Path("peak").read_text()) / 1024

    def has(self, isa: str) -> bool:
        try:
            return bool(self.once("--version", isa))
        except subprocess.CalledProcessError:
            return False


def baseline(name: str) -> tuple[float, float]:
    """The seconds that it prints, and those of its whole process: each the median of three runs."""
    printed, whole = [], []
    for _ in range(3):
        start = time.perf_counter()
        printed.append(float(subprocess.check_output([sys.executable, ROOT / "bench" / "baselines.py", name])))
        whole.append(time.perf_counter() - start)
    return statistics.median(printed), statistics.median(whole)


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def against_baselines(bench: Bench) -> None:
    header("job", "kernels", "stabmap", "baseline: timed part, whole", "ratio to each")
    for title, name, arguments in JOBS:
        printed, whole = baseline(name)
        for isa in filter(bench.has, ["avx512", "avx2", "baseline"]):
            ours = bench.seconds(arguments, 9, isa)
            row(title, isa, f"{ours:.3f} s", f"{printed:.2f} s, {whole:.2f} s",
                f"{printed / ours:.1f}×, {whole / ours:.1f}×")


def kernels(bench: Bench) -> None:
    for title, output in [("without a file", "--json"), ("replacing a .npy file", "-o v.npy")]:
        command = f"map lobatto3 {WINDOW} --show verdict --grid 2048 {output} --threads"
        ratios = [bench.once(f"{command} 1") / bench.once(f"{command} 2") for _ in range(15)]
        row(f"two threads against one, 2048² verdicts, {title}", f"{statistics.median(ratios):.2f}×")
    small, large = (bench.seconds(f"{VERDICTS} --grid {side}") for side in (1024, 4096))
    row("time of 4096² verdicts over 1024², which has a sixteenth of the cells", f"{large / small:.1f}×")
    bench.once(f"map lobatto3 {WINDOW} --show sweeps --grid 512 -o v.npy")
    useful = float(np.load("v.npy").mean()) * 4096**2 * FMAS_IN_A_SWEEP / large
    peak = float(subprocess.check_output([bench.build / "bench" / "fma_peak"]))
    row("share of the peak FMA rate, counting only the sweeps that each cell needs",
        f"{useful / peak:.0%} of {peak / 1e9:.0f} G/s")
    for show in ("verdict", "rho"):
        three, nine = (bench.seconds(f"map misdc --nodes lobatto{nodes} {WINDOW} --show {show} --grid 1024 -o v.npy", 3)
                       for nodes in (3, 9))
        row(f"nine Lobatto nodes against three, 1024² `--show {show}`", f"{nine:.2f} s, {nine / three:.0f}×")


def memory(bench: Bench) -> None:
    for title, arguments in [("16384² field to .npy", f"map classical {WINDOW} --show rho --grid 16384 -o v.npy"),
                             ("`check` on 512²", "check radau2 --grid 512"),
                             ("`check` on 4096²", "check radau2 --grid 4096")]:
        row(f"peak memory, {title}", f"{bench.megabytes(arguments):.0f} MB")
    os.remove("v.npy")


def against_first_release(bench: Bench) -> None:
    archive = subprocess.check_output(["git", "-C", ROOT, "archive", FIRST_RELEASE])
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall("release")
    for command in ("meson setup release/build release -Dtests=disabled", "ninja -C release/build stabmap"):
        subprocess.run(command.split(), stdout=subprocess.DEVNULL, check=True)
    random.seed(1)
    with open("points.csv", "w") as file:
        file.write("d,r\n")
        file.writelines(f"{-10 ** random.uniform(-2, 3):.6g},{random.uniform(-5, 2):.6g}\n" for _ in range(1_000_000))
    old = Bench(Path("release/build").resolve())
    header("job", "first release", "now", "ratio")
    for title, arguments in WAITS:
        pairs: list[tuple[float, float]] = []
        while len(pairs) < 3 and sum(then for then, _ in pairs) < PATIENCE:
            pairs.append((old.once(arguments), bench.once(arguments)))
        then, now = (statistics.median(times) for times in zip(*pairs))
        row(title, f"{then:.2f} s", f"{now:.2f} s", f"{then / now:.1f}×")


def tasks(bench: Bench) -> None:
    chance = np.random.default_rng(1)
    np.save("spectrum.npy", -10 ** chance.uniform(-1, 3, 10_000) + 1j * chance.uniform(-30, 30, 10_000))
    np.save("stiff.npy", -10 ** chance.uniform(-2, 9, 10_000) * np.exp(1j * chance.uniform(-1, 1, 10_000)))
    for title, arguments in [
        ("the shipped gallery", "figures"),
        ("`max-dt` of lobatto3 over a million rows", "max-dt lobatto3 --points points.csv"),
        ("`max-dt` of cubic over a box of three rates", "max-dt cubic --d -1600:0 --r -5:2.5 --a-im 0:20"),
        ("`max-dt` of radau3, 10,000 eigenvalues against a range",
         "max-dt radau3 --d -1600:0 --r-spectrum spectrum.npy"),
        ("the same for method2-lobatto, the slowest preset, with complex eigenvalues over 11 decades",
         "max-dt method2-lobatto --d -1600:0 --r-spectrum stiff.npy"),
        ("`design` on radau3 for five sweeps", "design --nodes radau3 --d -1e4:0 --r -10:0 --sweeps 5"),
    ]:
        row(title, f"{bench.seconds(arguments, 1):.2f} s")
    real, complex_ = (bench.seconds(f"map radau3 {WINDOW} --grid 1024 --json {more}", 3) for more in ("", "--r-im 1"))
    row("a map of radau3 with a complex r, against a real one", f"{complex_ / real:.1f}×")


def from_python(bench: Bench) -> None:
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", "--no-build-isolation", "--no-deps",
                    "--no-index", "--root-user-action=ignore", "--target", "package", str(ROOT)], check=True)
    sys.path.insert(0, "package")
    scheme = importlib.import_module("stabmap").Scheme("radau3")
    centres = np.linspace(-24.975, 24.975, 1000)
    ratios = []
    for _ in range(9):
        command = bench.once(f"map radau3 {WINDOW} --show rho --grid 1000 -o v.npy")
        start = time.perf_counter()
        scheme.rho(d=centres, r=centres[:, None])
        ratios.append((time.perf_counter() - start) / command)
    row("a million ρ of radau3 from Python, against the command", f"{statistics.median(ratios):.2f}×")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    bench = Bench(Path(sys.argv[1]).resolve())
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        against_baselines(bench)
        against_first_release(bench)
        header("measure", "result")
        for section in (memory, kernels, tasks, from_python):
            section(bench)


if __name__ == "__main__":
    main()
