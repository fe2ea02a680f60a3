"""Draws the headline comparison."""

from collections.abc import Mapping
from pathlib import Path

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure

from .process import Run
from .report import speedup

# From Okabe and Ito's palette for colour-blind readers.
PROGRAMS = {
    "wad-matrix (exact $d_{0.6}$)": "#0072B2",
    "RapidFuzz (Levenshtein)": "#E69F00",
    "StringZilla (Levenshtein)": "#999999",
}


def draw(times: Mapping[str, tuple[Run, Run, Run]], threads: int, path: Path) -> None:
    """Draw a group of bars for each set: its runs, in the order of PROGRAMS."""
    figure = Figure(figsize=(8, 1.4 + 0.55 * len(times)), layout="constrained")
    axes = figure.subplots()
    for place, (program, colour) in enumerate(PROGRAMS.items()):
        runs = [group[place] for group in times.values()]
        bars = axes.barh(
            np.arange(len(times)) + 0.27 * (place - 1), [run.seconds for run in runs], 0.27, color=colour, label=program
        )
        if place == 0:
            notes = [f"{speedup(ours, min(peers, key=lambda run: run.seconds))}" for ours, *peers in times.values()]
        else:
            notes = ["stopped" if run.stopped else "" for run in runs]
        axes.bar_label(bars, notes, padding=3, fontsize=9)
    axes.set_yticks(range(len(times)), list(times))
    axes.invert_yaxis()
    axes.margins(x=0.1, y=0.02)
    axes.set_xlabel(f"seconds for all pairs on {threads} threads (label: the faster peer's time over wad's)")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper center", ncols=len(PROGRAMS), frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    with mpl.rc_context({"svg.hashsalt": "wad"}):
        figure.savefig(path, dpi=130)
