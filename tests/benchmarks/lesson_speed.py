"""Each lesson's run time and memory in a new kernel, and its slowest redraw of a slider.

Run: python tests/benchmarks/lesson_speed.py (on Linux; put `taskset -c 0` first for one core).
"""

import itertools
import os
import sys
import time
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1] / "lessons"))

import nbformat  # noqa: E402
import numpy as np  # noqa: E402
from lesson import PATHS, run  # noqa: E402
from nbclient import NotebookClient  # noqa: E402

PEAK = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"


def top_to_bottom(path):
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(PEAK))
    start = time.perf_counter()
    NotebookClient(notebook).execute()
    return time.perf_counter() - start, int(notebook.cells[-1].outputs[0].text) / 1000


def redraw(exploration):
    """The median time to draw and encode a picture, at the ends and middle of each slider."""
    places = [np.linspace(0, len(s.values) - 1, 3, dtype=int) for s in exploration.sliders.values()]
    times = []
    for indices in [*itertools.product(*places)] * 3:
        start = time.perf_counter()
        exploration.png(indices)
        times.append(time.perf_counter() - start)
    return 1000 * np.median(np.reshape(times, (3, -1)), axis=0).max()


if __name__ == "__main__":
    print("| Lesson | Run (s) | Memory (MB) | Slowest redraw (ms) |\n|---|---|---|---|")
    for number, path in PATHS.items():
        seconds, megabytes = top_to_bottom(path)
        slowest = max(map(redraw, run(number).explorations.values()))
        print(f"| {number} | {seconds:.1f} | {megabytes:.0f} | {slowest:.0f} |")
