"""Prints one of the paper's tables as Markdown. Usage: tables.py RESULTS TABLE"""

import sys
from collections.abc import Iterator
from itertools import combinations

import pandas as pd
from design import FAMILIES, SCORES, TABLES, TUNERS
from results import read_results, rho_sweep

Rows = Iterator[dict[str, object]]

UNDEFINED = "–"


def each_run(results: pd.DataFrame) -> Iterator[tuple[dict[str, object], pd.DataFrame]]:
    for (dataset, tuner), run in results.groupby(["dataset", "tuner"], sort=False):
        yield {"data set": dataset, "tuner": tuner}, run


def decimals(value: float, places: int = 4) -> str:
    return UNDEFINED if pd.isna(value) else f"{value:z.{places}f}"


def best_by_family(results: pd.DataFrame) -> Rows:
    """The ARI and NMI of each family's distance with the best ARI."""
    for key, run in each_run(results):
        cells: dict[str, object] = {}
        for family, title in FAMILIES.items():
            best = run.loc[run[run["family"] == family]["ari"].idxmax()]
            setting = best["distance"].removeprefix(f"{family}-")
            cells[title] = f"{decimals(best['ari'])} / {decimals(best['nmi'])} ({setting})"
        yield key | {"N": run["n"].iloc[0]} | cells


def rho_sensitivity(results: pd.DataFrame) -> Rows:
    """Each score's best ρ, the smallest on a tie, and its spread over the sweep."""
    for key, run in each_run(results):
        for score, title in SCORES.items():
            values = rho_sweep(run)[score].dropna()
            yield key | {
                "score": title,
                "best ρ": UNDEFINED if values.empty else values.idxmax(),
                "best value": decimals(values.max()),
                "standard deviation": decimals(values.std()),
                "range": decimals(values.max() - values.min()),
            }


def rank_correlations(results: pd.DataFrame) -> Rows:
    """Spearman's correlation between the scores, across the distances."""
    for key, run in each_run(results):
        spearman = run[list(SCORES)].corr(method="spearman")
        yield key | {f"{SCORES[a]}, {SCORES[b]}": decimals(spearman.loc[a, b], 3) for a, b in combinations(SCORES, 2)}


def run_time(results: pd.DataFrame) -> Rows:
    """Each family's median time for a whole matrix."""
    for dataset, run in results[results["tuner"] == TUNERS[0]].groupby("dataset", sort=False):
        medians = run.groupby("family")["matrix_seconds"].median()
        yield {"data set": dataset} | {title: f"{medians[family]:.2f} s" for family, title in FAMILIES.items()}


def main() -> None:
    path, name = sys.argv[1:]
    tables = dict(zip(TABLES, (best_by_family, rho_sensitivity, rank_correlations, run_time), strict=True))
    print(pd.DataFrame(tables[name](read_results(path))).to_markdown(index=False, disable_numparse=True))


if __name__ == "__main__":
    main()
