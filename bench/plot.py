"""Draws the headline comparison."""

from collections.abc import Mapping
from pathlib import Path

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
    faster_peers = [min(peers, key=lambda run: run.seconds) for _, *peers in times.values()]
    for place, (program, colour) in enumerate(PROGRAMS.items()):
        runs = [group[place] for group in times.values()]
        speeds = [speedup(run, peer) for run, peer in zip(runs, faster_peers, strict=True)]
        heights = np.arange(len(times)) + 0.27 * (place - 1)
        bars = axes.barh(heights, [speed.factor for speed in speeds], 0.27, color=colour, label=program)
        notes = ["stopped" if run.stopped else str(speed) for run, speed in zip(runs, speeds, strict=True)]
        axes.bar_label(bars, notes, padding=3, fontsize=8)
    axes.set_yticks(range(len(times)), list(times))
    axes.invert_yaxis()
    axes.margins(x=0.1, y=0.02)
    axes.set_xlabel(f"speed for all pairs on {threads} threads, where the faster peer is 1")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper center", ncols=len(PROGRAMS), frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=130)
