"""Each lesson's run time and memory in a new kernel, and the redraws of its sliders there.

Run: python tests/benchmarks/lesson_speed.py (on Linux; put `taskset -c 0` first for one core).
"""

import json
import os
import time
from pathlib import Path

import nbformat
import numpy as np
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell

NOTEBOOKS = Path(__file__).resolve().parents[2] / "notebooks"

BEFORE = """
from wlc_teach.explore import Exploration
_shown, _show = [], Exploration.show
Exploration.show = lambda self: _shown.append(self) or _show(self)
"""

# Draws and encodes each picture at the ends and the middle of its sliders, three times over.
AFTER = """
def _measure():
    import itertools, json, time
    peak = int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
    rounds = [[], [], []]
    for each, times in itertools.product(_shown, rounds):
        places = [(0, len(s.values) // 2, len(s.values) - 1) for s in each.sliders.values()]
        for indices in itertools.product(*places):
            start = time.perf_counter()
            each.png(indices)
            times.append(1000 * (time.perf_counter() - start))
    print(json.dumps([peak / 1000, rounds]))
_measure()
"""


def measure(path):
    notebook = nbformat.read(path, as_version=4)
    notebook.cells = [new_code_cell(BEFORE), *notebook.cells, new_code_cell(AFTER)]
    starts = [time.perf_counter()]
    NotebookClient(notebook, on_cell_start=lambda **_: starts.append(time.perf_counter())).execute()
    megabytes, rounds = json.loads(notebook.cells[-1].outputs[0].text)
    return starts[-1] - starts[0], megabytes, np.median(rounds, axis=0).max(), np.max(rounds)


if __name__ == "__main__":
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    print("| Lesson | Run (s) | Memory (MB) | Slowest setting (ms) | Slowest single redraw (ms) |")
    print("|---|---|---|---|---|")
    for path in sorted(NOTEBOOKS.glob("*.ipynb")):
        print("| {} | {:.1f} | {:.0f} | {:.0f} | {:.0f} |".format(path.name[:2], *measure(path)))
