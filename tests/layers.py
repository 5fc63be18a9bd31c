#!/usr/bin/env python3
"""Checks that the includes under src/ point down. docs/architecture.md describes the layers."""
import graphlib
import re
import sys
from pathlib import Path

# From the bottom up. A file may include its own folder, and those before it.
FOLDERS = """
    base
    numerics/dense numerics/scheme numerics/point numerics/system numerics/reaction numerics/stepper
    numerics/analytic numerics/empirical
    engine/kernels engine/method engine/scan engine/problem engine/model engine/contour engine/search engine/pairing
    study
    io/read io/write
    present/plot present/figure present/report
    front/api front/options front/command front/cli
    pch
""".split()

# These point down, and are forbidden all the same.
KINDS_OF_MODEL = ("engine/model/system/", "engine/model/scalar", "engine/model/frozen", "engine/problem/ode",
                  "numerics/system/")
FORBIDDEN = {
    "numerics/empirical": ("numerics/analytic/",),
    "engine/model/system/observed": ("numerics/analytic/", "engine/model/system/analytic"),
    "engine/model/system/analytic": ("numerics/empirical/", "numerics/stepper/", "engine/model/system/observed"),
    "engine/search": KINDS_OF_MODEL, "study": KINDS_OF_MODEL, "present": KINDS_OF_MODEL}


def height(name: str) -> int:
    found = [i for i, folder in enumerate(FOLDERS) if name.startswith(folder + "/")]
    if not found:
        sys.exit(f"src/{name}: its folder has no place among the layers; add it to tests/layers.py")
    return found[0]


def main(source: Path) -> int:
    faults = []
    uses: dict[str, set[str]] = {}
    for path in sorted(source.rglob("*.[ch]")):
        name, text = path.relative_to(source).as_posix(), path.read_text(encoding="utf-8")
        barred = tuple(start for user, starts in FORBIDDEN.items() if name.startswith(user) for start in starts)
        for header in re.findall(r'^#include "(.+/.+)"', text, re.MULTILINE):
            if height(header) > height(name):
                faults.append(f"src/{name} includes {header}, which is in a higher layer")
            if header.startswith(barred):
                faults.append(f"src/{name} may not know of {header}")
            uses.setdefault(name[:-2], set()).update({header[:-2]} - {name[:-2]})
        if "model->data" in text and not name.startswith(("engine/model/", "engine/pairing/")):
            faults.append(f"src/{name} reads a model's own data")
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        faults.append("these files include each other: " + ", ".join(error.args[1]))
    print("\n".join(faults) or f"The includes of {len(uses)} units point down.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(Path(__file__).resolve().parents[1] / "src"))
