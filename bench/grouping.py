"""Sections on wad-group. Each one's docstring is printed above its table."""

import shutil
import statistics
import sys
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from sklearn.metrics import adjusted_rand_score

from .datasets import cells
from .harness import LONG_LIMIT, RELEASE, Harness
from .process import BenchError, Command, Run
from .report import Row, figure, megabytes, seconds, speedup

REAL_SETS = (
    *("strseq", "str_reads", "repeat_alleles", "ont_tr_loci", "ont_tb", "ont_polio", "ont_rna", "ont_single"),
    *("hifi_16s_mock", "hifi_flu", "hifi_str_loci", "amplicon_otus", "ont_16s_mock", "hifi_fmr1", "crispr_repeats"),
    *("repeat_motifs", "proteins", "logs_openssh"),
)
NOT_DNA = ("proteins", "logs_openssh")
IDENTITIES = (0.7, 0.8, 0.9, 0.97)


@dataclass(frozen=True)
class Reads:
    """A file whose ids end in `_` and the record's number from 1, and the true labels."""

    path: Path
    labels: list[str]


@dataclass(frozen=True)
class Outcome:
    run: Run
    groups: list[str]  # by record; a record in no group has a name of its own

    def score(self, reads: Reads) -> float:
        """ARI; with one true class, the share of the largest group."""
        if len(set(reads.labels)) == 1:
            return Counter(self.groups).most_common(1)[0][1] / len(self.groups)
        return float(adjusted_rand_score(reads.labels, self.groups))


def accuracy(h: Harness) -> list[Row]:
    """ARI against the true labels, with each noise record alone, and in brackets the seconds taken.

    For a set of one class it is the share of the reads in the largest group. `wad-group` and the pipe,
    `wad-matrix | wad-cluster`, have no flags but `--text` for the logs. vsearch (`--cluster_fast --strand both
    --qmask none`) and MMseqs2 (`easy-cluster`) get the best of the identities 0.7, 0.8, 0.9 and 0.97, chosen with
    the labels, and that run's time. isONclust3 (`--post-cluster`) is made for long reads, and gets a constant
    quality of 20, which may handicap it. The mean is over the sets of DNA, and says so where a tool gave no result
    on some of them.
    """
    rows: list[Row] = []
    scores: dict[str, list[float]] = {}
    for name in [name for name in REAL_SETS if (h.data.real / f"{name}.tsv").exists()] or ["strseq"]:
        dataset = h.data.named(name)
        text = ["--text"] if name == "logs_openssh" else []
        fasta, fastq = (Reads(h.runner.scratch / f"reads.{kind}", dataset.labels) for kind in ("fa", "fq"))
        records = list(enumerate((s if name in NOT_DNA else s.replace("U", "T") for s in dataset.sequences), 1))
        fasta.path.write_text("".join(f">read_{i}\n{s}\n" for i, s in records))
        fastq.path.write_text("".join(f"@read_{i}\n{s}\n+\n{'5' * len(s)}\n" for i, s in records))
        trials: dict[str, list[Callable[[], Outcome]]] = {
            "wad-group": [partial(_wad, h, fasta, h.tool("wad-group", *text, fasta.path))],
            "pipe": [partial(_wad, h, fasta, h.tool("wad-matrix", *text, fasta.path), h.tool("wad-cluster"))],
        }
        if name not in NOT_DNA and shutil.which("vsearch"):
            flags = ["--strand", "both", "--qmask", "none", "--minseqlength", "1"]
            trials["vsearch"] = [partial(_vsearch, h, fasta, "--id", str(i), *flags) for i in IDENTITIES]
        if not text and shutil.which("mmseqs"):
            trials["MMseqs2"] = [partial(_mmseqs, h, fasta, i) for i in IDENTITIES]
        if name not in NOT_DNA and shutil.which("isONclust3"):
            trials["isONclust3"] = [partial(_isonclust, h, fastq, "pacbio" if name.startswith("hifi") else "ont")]
        row: dict[str, object] = {"set": dataset.name, "records": len(records), "labels": len(set(dataset.labels))}
        for tool, runs in trials.items():
            best = best_of(runs, fasta) if tool not in ("wad-group", "pipe") else runs[0]()
            row[tool] = f"{best.score(fasta):z.3f} ({best.run.seconds:.1f})" if best else "no result"
            if best and name not in NOT_DNA:
                scores.setdefault(tool, []).append(best.score(fasta))
        rows.append(row)
        print(*row.values(), sep="\t", file=sys.stderr, flush=True)  # the whole table is long in coming
    count = len(scores["wad-group"])
    means = {
        tool: f"{statistics.mean(values):.3f}" + (f", of {len(values)}" if len(values) < count else "")
        for tool, values in scores.items()
    }
    return [*rows, {"set": f"mean of {count}"} | means]


def best_of(runs: Iterable[Callable[[], Outcome]], reads: Reads) -> Outcome | None:
    """A peer's best run, or None if each failed or was stopped."""
    best = None
    for run in runs:
        try:
            outcome = run()
        except BenchError as error:
            print(f"bench: a peer failed: {str(error).splitlines()[0]}", file=sys.stderr)
            continue
        if outcome.run.stopped:
            print("bench: a peer was stopped, and its best may be missed: raise --limit", file=sys.stderr)
        elif best is None or outcome.score(reads) > best.score(reads):
            best = outcome
    return best


def runs(h: Harness) -> list[Row]:
    """`wad-group` on simulated whole runs in FASTQ, at 300,000 reads its peers, and at a million its last release.

    Deep is 40 amplicons of 0.7 to 1.5 kb, from 15% of the reads down to 0.03%, on both strands, with ragged ends,
    2 to 9% errors by read, 1% junk and 1% chimeras. Wide is 20 reads of 150 bases a locus: repeats that share motifs
    between flanks of 50, in two alleles, with 1% errors. Growth is the time over that for a tenth of the reads. An
    amplicon or locus is lost unless most of its reads are in a group in which they are most.
    """
    rows: list[Row] = []
    for shape in ("deep", "wide"):
        times: dict[int, float] = {}
        for count in (30_000, 100_000, 300_000, 1_000_000):
            reads = _simulated(h, shape, count)
            ours = _wad(h, reads, h.tool("wad-group", reads.path))
            times[count] = ours.run.seconds
            growth = figure(times[count] / times[count // 10]) if count // 10 in times else ""
            rows.append(
                _row(shape, "wad-group", reads, ours) | {"growth": growth, "our speed-up": "", "our peak over its": ""}
            )
            peers: dict[str, Callable[[], Outcome]] = {"isONclust3": partial(_isonclust, h, reads, "ont")}
            if shape == "wide":
                peers["vsearch"] = partial(_vsearch, h, reads, "--id", "0.8")
            for tool, run in peers.items():
                if count == 300_000 and shutil.which(tool):
                    theirs = run()
                    rows.append(_row(shape, tool, reads, theirs) | {"our speed-up": speedup(ours.run, theirs.run)})
            if count == 1_000_000 and (released := h.released("wad-group", reads.path)):
                old = _wad(h, reads, released)
                ratios = {
                    "our speed-up": speedup(ours.run, old.run),
                    "our peak over its": figure(ours.run.peak / old.run.peak),
                }
                rows.append(_row(shape, f"wad-group {RELEASE}", reads, old) | ratios)
    return rows


def saved(h: Harness) -> list[Row]:
    """`wad-group --ref` on a simulated deep run, with the groups saved from 30,000 of its reads."""
    groups = h.runner.scratch / "groups.fa"
    h.time(h.tool("wad-group", "--save", groups, _simulated(h, "deep", 30_000).path))
    rows: list[Row] = []
    for count in (30_000, 300_000):
        reads = _simulated(h, "deep", count)
        rows.append(
            _row("deep", "wad-group --ref", reads, _wad(h, reads, h.tool("wad-group", "--ref", groups, reads.path)))
        )
    return rows


def ten_million(h: Harness) -> list[Row]:
    """`wad-group` on a simulated wide run of ten million reads, all of which it must hold in memory."""
    reads = _simulated(h, "wide", 10_000_000)
    return [_row("wide", "wad-group", reads, _wad(h, reads, h.tool("wad-group", reads.path)))]


def _simulated(h: Harness, shape: str, count: int) -> Reads:
    path = h.data.simulated(h.runner.scratch / "reads.fq", kind=shape, reads=h.data.scaled(count), format="fastq")
    with path.open() as lines:
        return Reads(path, [sys.intern(line[1:].split("_")[0]) for line in lines if line.startswith("@")])


def _row(shape: str, tool: str, reads: Reads, outcome: Outcome) -> dict[str, object]:
    row: dict[str, object] = {"shape": shape, "reads": len(reads.labels), "tool": tool, "time": seconds(outcome.run)}
    if outcome.run.stopped:
        return row
    depths, sizes = Counter(reads.labels), Counter(outcome.groups)
    shared = Counter(zip(reads.labels, outcome.groups, strict=True))
    found = {label for (label, group), n in shared.items() if 2 * n > max(depths[label], sizes[group])}
    lost = sum(depth > 1 and label not in found for label, depth in depths.items())
    return row | {"peak": megabytes(outcome.run.peak), "ARI": f"{outcome.score(reads):z.3f}", "lost": lost}


def _outcome(run: Run, reads: Reads, places: Iterable[tuple[str, str]]) -> Outcome:
    """`places` gives the group of each id that has one."""
    groups = [f"alone{i}" for i in range(len(reads.labels))]
    for name, group in () if run.stopped else places:
        groups[int(name.rsplit("_", 1)[1]) - 1] = group
    return Outcome(run, groups)


def _wad(h: Harness, reads: Reads, *pipeline: Command) -> Outcome:
    run = h.runner.run(pipeline, limit=LONG_LIMIT)
    if run.stopped:
        raise BenchError(f"stopped after {LONG_LIMIT:.0f} s: {pipeline}")
    return _outcome(run, reads, ((c[0], c[1]) for c in cells(h.runner.output()) if c[1].isdigit()))


def _vsearch(h: Harness, reads: Reads, *flags: str) -> Outcome:
    command: Command = ["vsearch", "--cluster_fast", reads.path, *flags, "--threads", str(h.threads), "--uc", "-"]
    run = h.runner.run([command], limit=h.peer_limit)
    # In the uc format, seeds and hits name a cluster in column 2 and a read in column 9.
    return _outcome(run, reads, ((c[8], c[1]) for c in cells(h.runner.output()) if c[0] in "SH"))


def _mmseqs(h: Harness, reads: Reads, identity: float) -> Outcome:
    folder = h.runner.fresh_folder()
    flags = ["--min-seq-id", str(identity), "--threads", str(h.threads), "-v", "1"]
    run = h.runner.run([["mmseqs", "easy-cluster", reads.path, folder / "out", folder, *flags]], limit=h.peer_limit)
    return _outcome(run, reads, ((c[1], c[0]) for c in cells(folder / "out_cluster.tsv")))


def _isonclust(h: Harness, reads: Reads, mode: str) -> Outcome:
    folder = h.runner.fresh_folder()
    flags = ["--mode", mode, "--post-cluster", "--no-fastq"]
    run = h.runner.run([["isONclust3", "--fastq", reads.path, "--outfolder", folder, *flags]], limit=h.peer_limit)
    return _outcome(run, reads, ((c[1], c[0]) for c in cells(folder / "clustering/final_clusters.tsv")))
