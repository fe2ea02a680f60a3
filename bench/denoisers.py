"""The peers of wad-variants, each run as its manual advises on the pooled samples."""

import shutil
import subprocess
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import edlib

from .datasets import cells, read_fasta, read_fastq
from .harness import Harness
from .process import Command, Run
from .scoring import Calls, Read, Truth, reverse_complement

# vsearch ignores shorter reads, and DADA2 fails on scraps.
SHORTEST = 32


@dataclass(frozen=True)
class Job:
    fastq: Path  # trimmed reads, all on one strand
    instrument: str  # illumina, hifi or ont
    least_copies: int  # of a sequence, for UNOISE
    limit: float  # seconds for each step


Denoiser = Callable[[Harness, Job], tuple[Run, Calls]]

NOTHING = Calls({}, {})
ABSENT = "not installed"


def trimmed(truth: Truth) -> Iterator[Read]:
    """The reads on the strand of the nearest true molecule, and cut to it, as if the primers were known."""
    guides: dict[str, dict[str, str]] = defaultdict(dict)
    for read in truth.reads:
        if read.label in truth.molecules:
            guides[read.locus][read.label] = truth.molecules[read.label]
    for read in truth.reads:
        if len(read.sequence) < SHORTEST or "N" in read.sequence:
            continue
        known = guides[read.locus] = guides[read.locus] or {"first read": read.sequence}
        turned = replace(read, sequence=reverse_complement(read.sequence), qualities=read.qualities[::-1])
        fits = [
            (edlib.align(guide, strand.sequence, mode="HW", task="locations"), strand)
            for guide in ([known[read.label]] if read.label in known else known.values())
            for strand in (read, turned)
        ]
        fit, best = min(fits, key=lambda fit: fit[0]["editDistance"])
        start, last = max(fit["locations"], key=lambda ends: ends[1] - ends[0])
        part = slice(None) if truth.repeats else slice(start, last + 1)
        if len(best.sequence[part]) >= SHORTEST:
            yield replace(best, sequence=best.sequence[part], qualities=best.qualities[part])


def dada2(h: Harness, job: Job) -> tuple[Run, Calls]:
    folder = h.runner.fresh_folder()
    script = Path(__file__).with_name("dada2.R")
    run = _in_turn(h, job, ["Rscript", script, job.fastq, job.instrument, str(h.threads), folder])
    return run, NOTHING if run.stopped else _calls(job, folder)


def unoise(h: Harness, job: Job) -> tuple[Run, Calls]:
    folder = h.runner.fresh_folder()
    uniques, centroids, variants = (folder / f"{name}.fa" for name in ("uniques", "centroids", "variants"))
    flags = ["--minsize", str(job.least_copies), "--threads", str(h.threads), "--qmask", "none"]
    run = _in_turn(
        h,
        job,
        _dereplication(job, folder),
        ["vsearch", "--cluster_unoise", uniques, *flags, "--sizein", "--sizeout", "--centroids", centroids],
        ["vsearch", "--uchime3_denovo", centroids, "--qmask", "none", "--nonchimeras", variants],
        _mapping(h, folder),
    )
    return run, NOTHING if run.stopped else _calls(job, folder)


def savont(h: Harness, job: Job) -> tuple[Run, Calls]:
    """Its reads are mapped as those of UNOISE are, outside its time."""
    folder = h.runner.fresh_folder()
    flags = ["--single-strand", "--min-read-length", str(SHORTEST), "--max-read-length", "10000"]
    flags += ["--hifi"] if job.instrument == "hifi" else []
    run = _in_turn(h, job, ["savont", "asv", job.fastq, "-o", folder / "out", "-t", str(h.threads), *flags])
    if run.stopped:
        return run, NOTHING
    shutil.copy(folder / "out/final_asvs.fasta", folder / "variants.fa")
    _in_turn(h, job, _dereplication(job, folder), _mapping(h, folder))
    return run, _calls(job, folder)


@cache
def installed() -> dict[str, Denoiser | None]:
    """Each peer by its name, or None where it is absent."""
    probe = ["Rscript", "-e", "quit(status = !nzchar(system.file(package = 'dada2')))"]
    return {
        "DADA2": dada2 if shutil.which("Rscript") and subprocess.run(probe, check=False).returncode == 0 else None,
        "UNOISE": unoise if shutil.which("vsearch") else None,
        "savont": savont if shutil.which("savont") and shutil.which("vsearch") else None,
    }


def _dereplication(job: Job, folder: Path) -> Command:
    flags = ["--fastq_qmax", "93", "--relabel_self", "--sizeout"]
    return ["vsearch", "--fastx_uniques", job.fastq, *flags, "--fastaout", folder / "uniques.fa"]


def _mapping(h: Harness, folder: Path) -> Command:
    """Each distinct read is mapped once, which is vsearch's quickest way."""
    flags = ["--id", "0.97", "--qmask", "none", "--dbmask", "none", "--threads", str(h.threads)]
    output: Command = ["--userfields", "query+target", "--userout", folder / "mapped.tsv"]
    return ["vsearch", "--usearch_global", folder / "uniques.fa", "--db", folder / "variants.fa", *flags, *output]


def _in_turn(h: Harness, job: Job, *steps: Command) -> Run:
    """The sum of the steps' times, and the highest of their peaks."""
    seconds, peak = 0.0, 0
    for step in steps:
        run = h.runner.run([step], limit=job.limit)
        if run.stopped:
            return run
        seconds, peak = seconds + run.seconds, max(peak, run.peak)
    return Run(seconds, (peak,))


def _calls(job: Job, folder: Path) -> Calls:
    sequences = {header.split()[0]: sequence for header, sequence in read_fasta(folder / "variants.fa").items()}
    mapped = {query.partition(";")[0]: variant for query, variant in cells(folder / "mapped.tsv")}
    reads = read_fastq(job.fastq)
    return Calls(sequences, {name: mapped[sequence] for name, sequence, _ in reads if sequence in mapped})
