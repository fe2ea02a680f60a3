"""Draws the paper's kinds of plot for a data set, a panel for each tuner. Usage: plots.py RESULTS DATASET DIRECTORY"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from design import FAMILIES, PLOTS, SCORES, TUNERS
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from results import read_results, rho_sweep

# Okabe and Ito's colours, with shapes that differ too.
FAMILY_STYLES = dict(
    zip(FAMILIES, [("#D55E00", "s"), ("#009E73", "^"), ("#CC79A7", "D"), ("#0072B2", "o")], strict=True)
)
SCORE_STYLES = {"ari": ("#0072B2", "o"), "nmi": ("#E69F00", "s")}


def scores_by_rho(axes: Axes, run: pd.DataFrame) -> None:
    sweep = rho_sweep(run)
    for score, (colour, marker) in SCORE_STYLES.items():
        axes.plot(sweep[score], color=colour, marker=marker, label=SCORES[score])
    axes.set(xlabel="ρ", ylabel="score", xticks=sweep.index)


def best_by_family(axes: Axes, run: pd.DataFrame) -> None:
    places = np.arange(len(FAMILIES))
    for shift, (score, (colour, _)) in zip((-0.2, 0.2), SCORE_STYLES.items(), strict=True):
        best = run.groupby("family")[score].max()[list(FAMILIES)]
        axes.bar_label(
            axes.bar(places + shift, best, 0.4, color=colour, label=SCORES[score]), fmt="{:z.3f}", fontsize=8
        )
    axes.set_xticks(places, list(FAMILIES.values()))
    axes.set(ylabel="best score in the family")


def scatter(axes: Axes, run: pd.DataFrame, column: str, title: str) -> None:
    for family, (colour, marker) in FAMILY_STYLES.items():
        rows = run[run["family"] == family]
        axes.scatter(rows[column], rows["ari"], color=colour, marker=marker, alpha=0.75, label=FAMILIES[family])
    axes.set(xlabel=title, ylabel="ARI")


def silhouette_against_ari(axes: Axes, run: pd.DataFrame) -> None:
    scatter(axes, run, "silhouette", "silhouette of the clustered records")


def ari_against_noise(axes: Axes, run: pd.DataFrame) -> None:
    scatter(axes, run, "noise_fraction", "share of records that are noise")


def main() -> None:
    path, dataset, directory = sys.argv[1:]
    results = read_results(path)
    results = results[results["dataset"] == dataset]
    drawings = (scores_by_rho, best_by_family, silhouette_against_ari, ari_against_noise)
    for name, draw in zip(PLOTS, drawings, strict=True):
        figure = Figure(figsize=(10, 4), layout="constrained")
        panels = figure.subplots(ncols=len(TUNERS), sharex=True, sharey=True)
        for axes, tuner in zip(panels, TUNERS, strict=True):
            draw(axes, results[results["tuner"] == tuner])
            axes.set_title(f"{dataset}, --tune {tuner}", parse_math=False)
            # The whole range, so that differences near zero do not look like findings.
            axes.set_ylim(min(0, results["ari"].min()) - 0.04, 1.06)
            axes.spines[["top", "right"]].set_visible(False)
            axes.label_outer()
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
        figure.savefig(Path(directory) / f"{name}.png", dpi=110)


if __name__ == "__main__":
    main()
