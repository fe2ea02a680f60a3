"""Sections on wad-pair. Each one's docstring is printed above its table."""

from .harness import RELEASE, Harness
from .report import Row, figure, megabytes, seconds, speedup


def pairs(h: Harness) -> list[Row]:
    """`wad-pair` streaming simulated 150-base reads from FASTA, beside its last release and RapidFuzz.

    That is `cpdist`, for the Levenshtein distance, on reads that are in memory.
    """
    rows: list[Row] = []
    count = h.data.scaled(250_000)
    for name, order in (("from any two loci", "random"), ("from one locus", "locus")):
        reads = h.data.generated(name, reads=2 * count, loci=h.data.scaled(500), sort=order)
        peer = h.peer("cpdist", reads).run
        for counts in ("raw", "sqrt"):
            ours = h.time(h.tool("wad-pair", f"--counts={counts}", reads.path))
            released = h.released("wad-pair", f"--counts={counts}", reads.path)
            rows.append(
                {
                    "reads": name,
                    "counts": counts,
                    "pairs": count,
                    "wad-pair, pairs a second": figure(count / ours.seconds),
                    "cpdist, pairs a second": seconds(peer) if peer.stopped else figure(count / peer.seconds),
                    "speed-up": speedup(ours, peer),
                    f"over {RELEASE}": speedup(ours, h.time(released)) if released else "",
                    "peak": megabytes(ours.peak),
                }
            )
    return rows


def long(h: Harness) -> list[Row]:
    """`wad-pair` on two long strings, and on two that are ten times as long."""
    rows: list[Row] = []
    for name, kind in (("random", "families"), ("all CAG", "cag")):
        shorter = None
        for length in (h.data.scaled(500_000), 10 * h.data.scaled(500_000)):
            # Unequal lengths keep the two repeats from being one string.
            first, second = h.data.generated(name, kind=kind, reads=2, loci=2, length=length, error_rate=0).sequences
            pair = h.data.written(name, [first, second[:-3]])
            run = h.time(h.tool("wad-pair", pair.path))
            rows.append(
                {
                    "strings": name,
                    "length": length,
                    "time": seconds(run),
                    "over the shorter": figure(run.seconds / shorter.seconds) if shorter else "",
                    "peak": megabytes(run.peak),
                    "bytes a symbol": figure(run.peak / pair.symbols),
                }
            )
            shorter = run
    return rows
