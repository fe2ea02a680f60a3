"""Prints results.csv: a row for each data set, distance and tuner. Usage: collect.py RUNS DATASET..."""

import csv
import sys
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from design import DISTANCES, TUNERS


def only_row(path: Path) -> dict[str, str]:
    (row,) = csv.DictReader(path.read_text().splitlines(), delimiter="\t")
    return row


def results(runs: Path, datasets: list[str]) -> Iterator[dict[str, object]]:
    for dataset, tuner, (name, distance) in product(datasets, TUNERS, DISTANCES.items()):
        run = runs / dataset / name
        yield {
            "dataset": dataset,
            "tuner": tuner,
            "distance": name,
            "family": distance.family,
            "parameter": distance.parameter,
            **only_row(run / f"{tuner}.summary.tsv"),
            "matrix_seconds": only_row(run / "matrix.time.tsv")["s"],
            "cluster_seconds": only_row(run / f"{tuner}.time.tsv")["s"],
        }


def main() -> None:
    rows = list(results(Path(sys.argv[1]), sys.argv[2:]))
    writer = csv.DictWriter(sys.stdout, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)


if __name__ == "__main__":
    main()
