"""Sections on sets too large for a matrix. Each one's docstring is printed above its table."""

import statistics

import numpy as np

from .datasets import Dataset
from .harness import Harness
from .process import Run
from .report import Row, figure, megabytes, seconds

MAX_DIST = 0.15
THRESHOLD = f"--max-dist={MAX_DIST}"
SHARDS = 8


def _pairs_written(h: Harness, reads: Dataset) -> int:
    with h.runner.output().open("rb") as output:
        return sum(1 for _ in output) - len(reads.sequences)  # each record has a row against itself


def index(h: Harness) -> list[Row]:
    """Peak memory to read and index a set (as `--ref`, for one short query), less that for a set of one record."""
    query = h.data.written("query", ["ACGT"])
    idle = h.time(h.npy(query, f"--ref={query.path}"))
    rows: list[Row] = []
    for dataset in (*map(h.data.named, ("amplicons", "proteins", "mito")), h.data.str_reads(100_000, loci=500)):
        run = h.time(h.npy(query, f"--ref={dataset.path}"))
        rows.append(
            {
                "set": dataset.name,
                "symbols": dataset.symbols,
                "in distinct sequences": (distinct := sum(map(len, set(dataset.sequences)))),
                "time": seconds(run),
                "memory": megabytes(run.peak - idle.peak),
                "bytes a distinct symbol": figure((run.peak - idle.peak) / distinct),
            }
        )
    return rows


def thresholds(h: Harness) -> list[Row]:
    """A threshold and nearest neighbours on distinct simulated STR reads, against a dense matrix of a sample."""
    reads = h.data.str_reads(100_000, loci=500)
    sample = h.data.sample(reads, h.data.scaled(8000))
    dense = h.matrix(sample)

    def row(output: str, dataset: Dataset, run: Run, kept: int) -> Row:
        cost = run.seconds / dataset.pairs
        return {
            "output": f"`{output}`",
            "records": len(dataset.sequences),
            "pairs written": kept,
            "time": seconds(run),
            "ns a pair of the input": figure(cost * 1e9),
            "share of dense": figure(cost / (dense.seconds / sample.pairs)),
            "peak": megabytes(run.peak),
        }

    rows = [row("--format=npy", sample, dense, sample.pairs)]
    for flag in (THRESHOLD, "--nearest=10"):
        run = h.time(h.tool("wad-matrix", "--no-header", flag, reads.path))
        rows.append(row(flag, reads, run, _pairs_written(h, reads)))
    return rows


def sqrt_thresholds(h: Harness) -> list[Row]:
    """`--max-dist` with square-root counts beside raw, at a threshold that lists as many pairs of a sample."""
    reads = h.data.str_reads(40_000, loci=200)
    sample = h.data.sample(reads, h.data.scaled(4000))
    h.time(h.npy(sample))
    near = int((h.distances() <= MAX_DIST).sum())
    h.time(h.npy(sample, "--counts=sqrt"))
    matched = float(np.sort(h.distances())[max(near - 1, 0)])

    rows: list[Row] = []
    runs: list[Run] = []
    for counts, threshold in (("raw", MAX_DIST), ("sqrt", MAX_DIST), ("sqrt", matched)):
        flags = (f"--counts={counts}", f"--max-dist={threshold:.3g}")
        runs.append(h.time(h.tool("wad-matrix", "--no-header", *flags, reads.path)))
        rows.append(
            {
                "flags": f"`{' '.join(flags)}`",
                "records": len(reads.sequences),
                "pairs written": _pairs_written(h, reads),
                "time": seconds(runs[-1]),
                "over raw": figure(runs[-1].seconds / runs[0].seconds),
                "peak": megabytes(runs[-1].peak),
            }
        )
    return rows


def shards(h: Harness) -> list[Row]:
    """Eight shards of `--max-dist 0.15` on distinct simulated STR reads, run one after another."""
    rows: list[Row] = []
    for order in ("random", "length", "locus"):
        reads = h.data.str_reads(40_000, loci=200, sort=order)
        runs = [h.time(h.tool("wad-matrix", THRESHOLD, f"--shard={i + 1}/{SHARDS}", reads.path)) for i in range(SHARDS)]
        slowest, mean = max(runs, key=lambda run: run.seconds), statistics.mean(run.seconds for run in runs)
        rows.append(
            {
                "order": order,
                "records": len(reads.sequences),
                "mean": seconds(Run(mean)),
                "slowest": seconds(slowest),
                "slowest / mean": figure(slowest.seconds / mean),
                "peak": megabytes(max(run.peak for run in runs)),
            }
        )
    return rows
