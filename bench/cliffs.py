"""Sections on flags that could cost far more than their neighbours. Each one's docstring is printed above its table."""

import random

from .datasets import Dataset
from .harness import Harness
from .process import BenchError
from .report import Row, figure, megabytes


def _motifs(h: Harness, count: int, longest: int) -> Dataset:
    """Distinct random motifs, from two bases up to `longest`."""
    rng = random.Random(1)
    motifs: dict[str, None] = {}
    while len(motifs) < count:
        motifs["".join(rng.choices("ACGT", k=rng.randint(2, longest)))] = None
    return h.data.written(f"motifs of 2 to {longest} bases", list(motifs))


def periodic(h: Harness) -> list[Row]:
    """`--periodic` beside the same run without it: simulated STR reads against 200 motifs, then all pairs of a set."""
    reads, refs = h.data.str_reads(100_000, loci=500), _motifs(h, 200, longest=6)
    cases = [("ref", reads, [f"--ref={refs.path}"], len(reads.sequences) * len(refs.sequences))]
    for dataset in (
        _motifs(h, h.data.scaled(6000), longest=12),
        h.data.named("repeat_motifs"),
        h.data.sample(reads, h.data.scaled(3000)),
    ):
        cases.append(("all", dataset, [], dataset.pairs))

    rows: list[Row] = []
    for mode, dataset, flags, pairs in cases:
        for counts in ("raw", "sqrt"):
            plain = h.time(h.npy(dataset, f"--counts={counts}", *flags))
            run = h.time(h.npy(dataset, f"--counts={counts}", f"--periodic={mode}", *flags))
            if h.distances().size != pairs:
                raise BenchError(f"{dataset.name}: wad-matrix did not write {pairs} distances")
            rows.append(
                {
                    "set": dataset.name,
                    "flags": f"`--periodic={mode} --counts={counts}`",
                    "pairs": pairs,
                    "ns a pair": figure(run.seconds / pairs * 1e9),
                    "without `--periodic`": figure(plain.seconds / pairs * 1e9),
                    "ratio": figure(run.seconds / plain.seconds),
                    "peak": megabytes(run.peak),
                }
            )
    return rows
