"""Sections that end in clusters. Each one's docstring is printed above its table."""

import shutil

from sklearn.metrics import adjusted_rand_score

from .datasets import Dataset
from .harness import LONG_LIMIT, Harness
from .process import BenchError, Command, Run
from .report import Row, figure, megabytes, seconds, speedup
from .sparse import MAX_DIST, THRESHOLD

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


def accuracy(h: Harness) -> list[Row]:
    """ARI against the true labels, of `wad-cluster` with no flags on each matrix, and of vsearch.

    vsearch gets the best of the identities 0.6, 0.7, 0.8 and 0.9, chosen with the labels.
    """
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
        if name != "proteins" and shutil.which("vsearch"):
            scores = [_ari(reads, _vsearch(h, reads, identity)[1]) for identity in (0.6, 0.7, 0.8, 0.9)]
            row["vsearch"] = max(scores, key=float)
        rows.append(row)
    return rows


def million(h: Harness) -> list[Row]:
    """Simulated STR reads, a fifth of them distinct, clustered and scored against their loci."""
    # At this error rate about a fifth come out distinct by chance, so the depths are natural ones.
    reads = _numbered(h, h.data.str_reads(200_000, loci=500, depth=5, error_rate=0.0016))

    def row(command: str, run: Run, clusters: Clusters) -> Row:
        result = {"command": f"`{command}`", "reads": len(reads.sequences), "time": seconds(run)}
        if run.stopped:
            return result
        return result | {
            "sum of peaks": megabytes(run.peak),
            "loci": len(set(reads.labels)),
            "clusters": len(set(clusters.values()) - {-1}),
            "ARI": _ari(reads, clusters),
        }

    matrix = h.tool("wad-matrix", "--dedup", THRESHOLD, reads.path)
    rows = [
        row(" ".join([rf"wad-matrix --dedup {THRESHOLD} \| wad-cluster", *fixed]), *_wad_cluster(h, matrix, *fixed))
        for fixed in ([], [f"--eps={MAX_DIST}"])
    ]
    if not shutil.which("vsearch"):
        return [*rows, {"command": "`vsearch`", "time": "not installed"}]
    return rows + [row(f"vsearch --cluster_fast --qmask none --id {i}", *_vsearch(h, reads, i)) for i in (0.8, 0.9)]


def _numbered(h: Harness, dataset: Dataset) -> Dataset:
    return h.data.written(dataset.name, dataset.sequences, dataset.labels)


def _printed(h: Harness) -> list[list[str]]:
    return [line.split("\t") for line in h.runner.output().read_text().splitlines()]


def _wad_cluster(h: Harness, matrix: Command, *flags: str) -> tuple[Run, Clusters]:
    run = h.runner.run([matrix, h.tool("wad-cluster", "--no-header", *flags)], limit=LONG_LIMIT)
    return run, {} if run.stopped else {int(cells[0]): int(cells[1]) for cells in _printed(h)}


def _vsearch(h: Harness, reads: Dataset, identity: float) -> tuple[Run, Clusters]:
    # Left on, its masking of low complexity hides the repeats and costs it accuracy.
    flags = ["--id", str(identity), "--qmask", "none", "--minseqlength", "1", "--threads", str(h.threads), "--uc", "-"]
    run = h.runner.run([["vsearch", "--cluster_fast", reads.path, *flags]], limit=LONG_LIMIT)
    # In the uc format, seeds and hits name a cluster in column 2 and a read in column 9.
    return run, {} if run.stopped else {int(cells[8]): int(cells[1]) for cells in _printed(h) if cells[0] in "SH"}


def _ari(reads: Dataset, clusters: Clusters) -> str:
    if len(clusters) != len(reads.labels):
        raise BenchError(f"{reads.name}: only {len(clusters)} of {len(reads.labels)} records were placed")
    return f"{adjusted_rand_score(reads.labels, [cluster for _, cluster in sorted(clusters.items())]):z.3f}"
