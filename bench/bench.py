#!/usr/bin/python3
"""usage: bench.py BUILD_FOLDER    Runs stabmap and the baselines side by side, and prints Markdown tables."""
import functools
import importlib
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[1]
WINDOW = "--d -25:25 --r -25:25"
VERDICTS = f"map lobatto3 {WINDOW} --show verdict -o v.npy"
JOBS = [  # what it is, the baseline, the command
    ("lobatto3 verdicts, 1024², to .npy", "empirical", f"{VERDICTS} --grid 1024"),
    ("cubic ρ, 512², to .npy", "analytic", f"map cubic {WINDOW} --show rho --grid 512 -o v.npy"),
    ("classical ρ, 1024², to a PNG", "figure", f"map classical {WINDOW} --show rho --grid 1024 -o v.png"),
]
H2, CH4 = (f"--dx {dx} --diffusivity {stem}-diffusivities.npy --r-matrix {stem}-jacobians.npy"
           for stem, dx in [(ROOT / "regions" / "h2", 34e-6), (ROOT / "tests" / "data" / "ch4", 44e-6)])
TWO_SWEEPS = "max-dt constant --guess previous --sweeps 2 --margin 0.01"
FLAMES = [("a hydrogen flame's step, n = 11", "h2", f"{TWO_SWEEPS} {H2}"),
          ("a methane flame's step, n = 54", "ch4", f"{TWO_SWEEPS} {CH4}")]
TASKS = [
    ("the shipped gallery", "figures"),
    *((f"both limits of `h2-flame.npz`, for `pelelmex` with K = {sweeps}",
       f"max-dt pelelmex --sweeps {sweeps} --margin 0.01 --dx 34e-6 --flow {ROOT / 'regions' / 'h2-flame.npz'}")
      for sweeps in (1, 2)),
    ("`max-dt` of lobatto3 over a million rows", "max-dt lobatto3 --points points.csv"),
    ("`max-dt` of cubic over a box of three rates", "max-dt cubic --d -1600:0 --r -5:2.5 --a-im 0:20"),
    ("`max-dt` of classical over a box of five rates",
     "max-dt classical --d -80:-4 --d-im 0:9 --r -5000:-0.02 --r-im 0:3000 --a-im -0.8:0.8"),
    ("`max-dt` on nine nodes, over a box", "max-dt forcing-poly --nodes lobatto9 --d -1600:0 --r -5:2.5 --a-im 5"),
    ("`max-dt` of radau3, 10,000 eigenvalues against a range", "max-dt radau3 --d -1600:0 --r-spectrum spectrum.npy"),
    ("the same for method2-lobatto, with complex eigenvalues over 11 decades",
     "max-dt method2-lobatto --d -1600:0 --r-spectrum stiff.npy"),
    ("`design` on radau3 for five sweeps", "design --nodes radau3 --d -1e4:0 --r -10:0 --sweeps 5"),
    ("`design` on radau3, 10,000 eigenvalues", "design --nodes radau3 --d -1600:0 --r-spectrum spectrum.npy"),
    ("`design` on radau3, 100,000 eigenvalues", "design --nodes radau3 --d -1600:0 --r-spectrum more.npy"),
    ("`point` on a million rows", "point lobatto3 --dt 0.1 --points points.csv -o v.csv"),
    ("`point` on a system with n = 54", "point constant --sweeps 2 --dt 1e-5 --d-matrix d54.npy --r-matrix r54.npy"),
    ("`max-dt` on the upwind matrix of 200 cells", "max-dt classical --sweeps 2 --a-matrix upwind.npy"),
    ("`pde cubic`, 4000 intervals, 100 steps",
     "pde cubic --intervals 4000 --dt 0.002 --a -2 --r -32 --t-end 0.2 --sweeps 6"),
    ("256² bistable map of `constant`", f"map constant --problem bistable --y0 0.9 {WINDOW} --grid 256 -o v.png"),
    ("lobatto3 verdicts, 2048²", f"{VERDICTS} --grid 2048"),
]
# In each lobatto3 sweep: two old values in each of the two substeps, and one start.
# See numerics/empirical/sweep_kernel.c.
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
    isas = list(filter(bench.has, ["avx512", "avx2", "baseline"]))
    for title, name, arguments in JOBS + FLAMES:
        printed, whole = baseline(name)
        for isa in isas[:1] if name in ("h2", "ch4") else isas:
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


def write_inputs() -> None:
    chance = np.random.default_rng(1)
    for name, count in ("spectrum", 10_000), ("more", 100_000):
        np.save(name, -10 ** chance.uniform(-1, 3, count) + 1j * chance.uniform(-30, 30, count))
    np.save("stiff", -10 ** chance.uniform(-2, 9, 10_000) * np.exp(1j * chance.uniform(-1, 1, 10_000)))
    np.savetxt("points.csv", np.c_[-10 ** chance.uniform(-2, 3, 1_000_000), chance.uniform(-5, 2, 1_000_000)], "%.6g",
               ",",
               header="d,r", comments="")
    np.save("upwind", 200 * (np.eye(200, k=-1) - np.eye(200)))
    np.save("r54", np.load(ROOT / "tests" / "data" / "ch4-jacobians.npy")[7])
    np.save("d54", np.diag(-4 / 44e-6**2 * np.load(ROOT / "tests" / "data" / "ch4-diffusivities.npy")[7]))


def many_states(bench: Bench) -> None:
    """Each is one of the hydrogen flame's states, with its rates changed by up to a tenth."""
    jacobians, diffusivities = (np.load(ROOT / "regions" / f"h2-{part}.npy") for part in ("jacobians", "diffusivities"))
    chance = np.random.default_rng(1)
    on_a_grid = "--dx 34e-6 --diffusivity nu.npy"
    for count, diffusion in (10_000, "--d-matrix d.npy"), (40_000, "--d-matrix d.npy"), (2000, on_a_grid):
        states = chance.integers(len(jacobians), size=count)
        np.save("r", jacobians[states] * chance.uniform(0.9, 1.1, (count, 1, 1)))
        np.save("nu", diffusivities[states])
        np.save("d", -4 / 34e-6**2 * diffusivities[states, None] * np.eye(jacobians.shape[1]))
        start = time.perf_counter()
        peak = bench.megabytes(f"{TWO_SWEEPS} {diffusion} --r-matrix r.npy")
        given = "on a grid" if diffusion == on_a_grid else f"as two stacks of {os.path.getsize('r.npy') / 2**20:.0f} MB"
        row(f"`max-dt` over {count:,} states with n = 11, {given}",
            f"{time.perf_counter() - start:.1f} s, {peak:.0f} MB")


def build_time(bench: Bench) -> None:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    for command in (["meson", "setup", "fresh", str(ROOT), "-Dtests=disabled"], ["ninja", "-C", "fresh", "stabmap"]):
        subprocess.run(command, stdout=subprocess.DEVNULL, env={**os.environ, "CCACHE_DISABLE": "1"}, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    row("processor time to configure and build the command", f"{sum(after[:2]) - sum(before[:2]):.0f} s")


def tasks(bench: Bench) -> None:
    write_inputs()
    for title, arguments in TASKS:
        row(title, f"{bench.seconds(arguments, 3):.2f} s")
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
    seconds = [[timeit.timeit(functools.partial(method, a=1j, d=centres, r=centres[:, None], sweeps=5), number=1)
                for method in (scheme.factor, scheme.amplification)] for _ in range(9)]
    row("a million factors from Python, against a million amplifications",
        f"{statistics.median(factors / sizes for factors, sizes in seconds):.2f}×")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    bench = Bench(Path(sys.argv[1]).resolve())
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        against_baselines(bench)
        header("measure", "result")
        for section in (memory, kernels, tasks, many_states, from_python, build_time):
            section(bench)


if __name__ == "__main__":
    main()
