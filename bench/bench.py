#!/usr/bin/python3
"""usage: bench.py BUILD_FOLDER    Runs stabmap and the baselines side by side, and prints Markdown tables."""
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

WINDOW = "--d -25:25 --r -25:25"
VERDICTS = f"map lobatto3 {WINDOW} --show verdict -o v.npy"
JOBS = [  # what it is, the baseline, the command
    ("lobatto3 verdicts, 1024², to .npy", "empirical", f"{VERDICTS} --grid 1024"),
    ("cubic ρ, 512², to .npy", "analytic", f"map cubic {WINDOW} --show rho --grid 512 -o v.npy"),
    ("classical ρ, 1024², to a PNG", "figure", f"map classical {WINDOW} --show rho --grid 1024 -o v.png"),
]
# In each lobatto3 sweep: two old values in each of the two substeps, and one start. See empirical/sweep_kernel.c.
FMAS_IN_A_SWEEP = 5


class Bench:
    def __init__(self, build: Path) -> None:
        self.build = build

    def once(self, arguments: str, isa: str = "") -> tuple[float, float]:
        """The whole process's seconds, and its peak memory in MB."""
        start = time.perf_counter()
        process = subprocess.Popen([str(self.build / "stabmap"), *arguments.split()], stdout=subprocess.DEVNULL,
                                   stderr=subprocess.DEVNULL, env={**os.environ, "STABMAP_ISA": isa})
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise ChildProcessError(f"failed: stabmap {arguments}")
        return time.perf_counter() - start, usage.ru_maxrss / 1024

    def seconds(self, arguments: str, runs: int = 5, isa: str = "") -> float:
        return statistics.median(self.once(arguments, isa)[0] for _ in range(runs))

    def has(self, isa: str) -> bool:
        try:
            return bool(self.once("--version", isa))
        except ChildProcessError:
            return False


def baseline(name: str) -> tuple[float, float]:
    """The seconds that it prints, and those of its whole process: each the median of three runs."""
    printed, whole = [], []
    for _ in range(3):
        start = time.perf_counter()
        printed.append(float(subprocess.check_output([sys.executable, Path(__file__).parent / "baselines.py", name])))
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
        ratios = [bench.once(f"{command} 1")[0] / bench.once(f"{command} 2")[0] for _ in range(15)]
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
    """An upper bound: a child's peak includes the memory that this process had when it forked."""
    for title, arguments in [("16384² field to .npy", f"map classical {WINDOW} --show rho --grid 16384 -o v.npy"),
                             ("`check` on 512²", "check radau2 --grid 512"),
                             ("`check` on 4096²", "check radau2 --grid 4096")]:
        row(f"peak memory, {title}", f"at most {bench.once(arguments)[1]:.0f} MB")
    os.remove("v.npy")


def tasks(bench: Bench) -> None:
    row("the shipped gallery", f"{bench.seconds('figures', 1):.1f} s")
    row("`max-dt` of cubic over a box", f"{bench.seconds('max-dt cubic --d -1600:0 --r -5:2.5'):.2f} s")
    for scheme in ("classical", "constant"):
        seconds = bench.seconds(f"map {scheme} --problem bistable --y0 0.9 {WINDOW} --grid 256 -o v.png", 1)
        row(f"256² bistable map of {scheme}", f"{seconds:.1f} s")
    random.seed(1)
    for rows in (250_000, 1_000_000):
        with open("points.csv", "w") as file:
            file.write("d,r\n")
            file.writelines(f"{-10 ** random.uniform(-2, 3):.6g},{random.uniform(-5, 2):.6g}\n" for _ in range(rows))
        point = bench.seconds("point lobatto3 --dt 0.1 --points points.csv -o v.csv", 1)
        largest = bench.seconds("max-dt lobatto3 --points points.csv", 1)
        row(f"a list of {rows:,} points: `point`, `max-dt`", f"{point:.1f} s, {largest:.1f} s")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    bench = Bench(Path(sys.argv[1]).resolve())
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        against_baselines(bench)
        header("measure", "result")
        for section in (memory, kernels, tasks):
            section(bench)


if __name__ == "__main__":
    main()
