"""Every published figure: `python -m benchmarks DATA`. DATA holds unix-logs/ and texts/."""

import os
import subprocess
import sys
from pathlib import Path

BENCHMARKS = (
    "accuracy", "bookings", "travel", "next_step", "live", "secrets", "speed", "terminals",
    "bash_terminals", "first_ghost", "wrap", "surroundings", "segmentation", "team", "workbench",
)  # fmt: skip

data = Path(sys.argv[-1])
if not all((data / name).is_dir() for name in ("unix-logs", "texts")):
    sys.exit("benchmarks: name a folder that holds unix-logs/ and texts/ (see docs/figures.md)")
for name in BENCHMARKS:
    print(f"\n== {name}", flush=True)
    # Each in a process of its own, so that none inherits another's memory.
    variables = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    if status := subprocess.call([sys.executable, "-m", f"benchmarks.{name}", data], env=variables):
        sys.exit(status)
