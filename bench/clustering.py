"""Sections that end in clusters. Each one's docstring is printed above its table."""

import shutil

from sklearn.metrics import adjusted_rand_score

from .datasets import Dataset
from .harness import LONG_LIMIT, Harness
from .process import BenchError, Command, Run
from .report import Row, figure, megabytes, seconds, speedup

Clusters = dict[int, int]  # by a record's place


def cluster(h: Harness) -> list[Row]:
    """`wad-cluster`, tuning included, on a square matrix in a file; its memory against one triangle of float64."""
    rows: list[Row] = []
    for dataset in map(h.data.named, ("amplicons", "repeat_motifs")):
        h.time(h.tool("wad-matrix", dataset.path))
        square = h.runner.output().replace(h.runner.scratch / "square")
        run = h.time(h.tool("wad-cluster", square))
        square.unlink()
        rows.append(
            {
                "set": dataset.name,
                "time": seconds(run),
                "peak": megabytes(run.peak),
                "triangle": megabytes(8 * dataset.pairs),
                "peak / triangle": figure(run.peak / (8 * dataset.pairs)),
            }
        )
    return rows


def pipeline(h: Harness) -> list[Row]:
    """`wad-matrix | wad-cluster` beside RapidFuzz's `cdist` and then 100 Optuna trials of scikit-learn's DBSCAN."""
    dataset = h.data.named("repeat_motifs")
    ours = h.time(h.tool("wad-matrix", dataset.path), h.tool("wad-cluster"))
    peer = h.peer("optuna_dbscan", dataset, limit=LONG_LIMIT).run
    return [
        {
            "set": dataset.name,
            "Python": seconds(peer),
            "its peak": megabytes(peer.peak),
            "wad": seconds(ours),
            "sum of peaks": megabytes(ours.peak),
            "speed-up": speedup(ours, peer),
        }
    ]


def metrics(h: Harness) -> list[Row]:
    """ARI against the true labels, of `wad-cluster` with no flags on each matrix. Noise is one more label."""
    rows: list[Row] = []
    for name in ("strseq", "str_reads", "repeat_alleles", "proteins"):
        reads = _numbered(h, h.data.named(name))
        row = {"set": reads.name, "labels": len(set(reads.labels))}
        for flags in ([], ["--counts=sqrt"], ["--metric=kmer-js"], ["--metric=levenshtein"]):
            _, clusters = _wad_cluster(h, h.tool("wad-matrix", *flags, reads.path))
            row[f"`{flags[0]}`" if flags else "default"] = _ari(reads, clusters)
        if name != "proteins" and shutil.which("mash"):
            mash: Command = ["mash", "triangle", "-i", "-n", "-k", "11", reads.path]  # -n: one strand, as for us
            row["Mash, k = 11"] = _ari(reads, _wad_cluster(h, mash)[1])
        rows.append(row)
    return rows


def _numbered(h: Harness, dataset: Dataset) -> Dataset:
    return h.data.written(dataset.name, dataset.sequences, dataset.labels)


def _printed(h: Harness) -> list[list[str]]:
    return [line.split("\t") for line in h.runner.output().read_text().splitlines()]


def _wad_cluster(h: Harness, matrix: Command, *flags: str) -> tuple[Run, Clusters]:
    run = h.runner.run([matrix, h.tool("wad-cluster", "--no-header", *flags)], limit=LONG_LIMIT)
    return run, {} if run.stopped else {int(cells[0]): int(cells[1]) for cells in _printed(h)}


def _ari(reads: Dataset, clusters: Clusters) -> str:
    if len(clusters) != len(reads.labels):
        raise BenchError(f"{reads.name}: only {len(clusters)} of {len(reads.labels)} records were placed")
    return f"{adjusted_rand_score(reads.labels, [cluster for _, cluster in sorted(clusters.items())]):z.3f}"
