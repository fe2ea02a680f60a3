"""Sections that end in clusters. Each one's docstring is printed above its table."""

import shutil

from sklearn.metrics import adjusted_rand_score

from .harness import LONG_LIMIT, Harness
from .process import BenchError, Run
from .report import Row, figure, megabytes, seconds, speedup
from .sparse import MAX_DIST, THRESHOLD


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


def million(h: Harness) -> list[Row]:
    """Simulated STR reads, a fifth of them distinct, clustered and scored against their loci."""
    # At this error rate about a fifth come out distinct by chance, so the depths are natural ones.
    reads = h.data.str_reads(200_000, loci=500, depth=5, error_rate=0.0016)

    def row(command: str, run: Run, id_and_cluster: list[tuple[str, str]]) -> Row:
        result = {"command": f"`{command}`", "reads": len(reads.sequences), "time": seconds(run)}
        if run.stopped:
            return result
        if len(id_and_cluster) != len(reads.sequences):
            raise BenchError(f"{command} placed {len(id_and_cluster)} of {len(reads.sequences)} reads")
        loci = [name.split("_")[0] for name, _ in id_and_cluster]
        clusters = [number for _, number in id_and_cluster]
        return result | {
            "sum of peaks": megabytes(run.peak),
            "loci": len(set(loci)),
            "clusters": len(set(clusters) - {"-1"}),
            "ARI": f"{adjusted_rand_score(loci, clusters):.4f}",
        }

    def printed() -> list[list[str]]:
        return [line.split("\t") for line in h.runner.output().read_text().splitlines()]

    rows = []
    for fixed in ([], [f"--eps={MAX_DIST}"]):
        matrix = h.tool("wad-matrix", "--dedup", THRESHOLD, reads.path)
        run = h.time(matrix, h.tool("wad-cluster", "--no-header", *fixed))
        command = " ".join([rf"wad-matrix --dedup {THRESHOLD} \| wad-cluster", *fixed])
        rows.append(row(command, run, [(c[0], c[1]) for c in printed()]))
    if not shutil.which("vsearch"):
        return [*rows, {"command": "`vsearch`", "time": "not installed"}]
    for identity in ("0.8", "0.9"):
        flags = ["--id", identity, "--minseqlength", "1", "--threads", str(h.threads), "--uc", "-"]
        run = h.runner.run([["vsearch", "--cluster_fast", reads.path, *flags]], limit=LONG_LIMIT)
        # In the uc format, seeds and hits name a cluster in column 2 and a read in column 9.
        placed = [] if run.stopped else [(c[8], c[1]) for c in printed() if c[0] in "SH"]
        rows.append(row(f"vsearch --cluster_fast --id {identity}", run, placed))
    return rows
