"""The section on wad-extract. Its docstring is printed above its table."""

import gzip
import random
import shutil
from functools import partial
from pathlib import Path

from .datasets import Dataset
from .harness import Harness
from .process import BenchError, Run, median_run
from .report import Row, figure, megabytes, seconds


def extract(h: Harness) -> list[Row]:
    """`wad-extract` on simulated 150-base reads in FASTQ, half of them on the other strand, beside `seqkit seq`
    copying the same file. Each `--split` writes a new folder."""
    if not shutil.which("seqkit"):
        raise BenchError("seqkit is not installed")
    rows: list[Row] = []
    count = h.data.scaled(1_000_000)
    plain, packed = h.runner.scratch / "reads.fq", h.runner.scratch / "reads.fq.gz"
    table, folder = h.runner.scratch / "groups.tsv", h.runner.scratch / "split"

    def once(*arguments: str | Path) -> Run:
        shutil.rmtree(folder, ignore_errors=True)
        return h.runner.run([h.tool("wad-extract", "--clusters", table, *arguments)], limit=h.peer_limit)

    for loci in (40, h.data.scaled(50_000)):
        clusters = write_run(h.data.generated("reads", kind="families", reads=count, loci=loci), plain, table)
        with plain.open("rb") as source, gzip.open(packed, "wb", compresslevel=1) as target:
            shutil.copyfileobj(source, target)
        for reads in (plain, packed):
            peer = h.time(["seqkit", "seq", "--threads", str(h.threads), reads])
            for name, flags in (("medoids", []), ("--counts", ["--counts"]), ("--split", ["--split", str(folder)])):
                ours = median_run(partial(once, *flags, reads), h.runs)
                lines = len(h.runner.output().read_text().splitlines())
                if lines != (clusters + 1 if name == "--counts" else 2 * clusters):
                    raise BenchError(f"wad-extract {name} did not print {clusters} clusters")
                rows.append(
                    {
                        "reads": count,
                        "clusters": clusters,
                        "input": "gzip" if reads == packed else "plain",
                        "output": name,
                        "wad-extract": seconds(ours),
                        "seqkit seq": seconds(peer),
                        "over seqkit": figure(ours.seconds / peer.seconds),
                        "peak": megabytes(ours.peak),
                    }
                )
            if sum(file.stat().st_size for file in folder.iterdir()) != plain.stat().st_size:
                raise BenchError("the files of --split do not add up to the reads")
    shutil.rmtree(folder)
    return rows


def write_run(reads: Dataset, fastq: Path, table: Path) -> int:
    """Write the reads, and the table that wad-group would print if it found their loci. Return how many those are."""
    chance = random.Random(1)
    groups: dict[str, tuple[int, str]] = {}
    with fastq.open("w") as records, table.open("w") as rows:
        rows.write("id\tcluster\tmedoid\tstrand\tsimilarity\n")
        for place, (sequence, label) in enumerate(zip(reads.sequences, reads.labels, strict=True)):
            name = f"read{place}"
            cluster, medoid = groups.setdefault(label, (len(groups), name))
            records.write(f"@{name}\n{sequence}\n+\n{'I' * len(sequence)}\n")
            rows.write(f"{name}\t{cluster}\t{medoid}\t{'+' if name == medoid else chance.choice('+-')}\t0.91234567\n")
    return len(groups)
