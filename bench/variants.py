"""The section on the accuracy of wad-variants. Its docstring is printed above its table."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from . import denoisers
from .datasets import cells, read_fasta, read_fastq, read_table
from .harness import LONG_LIMIT, Harness
from .process import BenchError
from .report import Row, seconds
from .scoring import LEAST_DEPTH, Calls, Read, Score, Truth, agreement, majorities, score, score_fmr1

SCORED_SETS = (
    *("hifi_tr_hg002", "hifi_vntr_hg002", "hifi_tr_trio", "ont_r9_tr_assembly", "illumina_str_2800m"),
    *("illumina_16s_mock", "hifi_16s_atcc", "ont_r10_pf_mix", "ont_r10_pf_single"),
)


@dataclass(frozen=True)
class Found:
    """A result of wad-variants."""

    rows: list[dict[str, str]]  # of the main table
    calls: Calls
    ok: Calls  # the variants that are ok in some sample


def variants(h: Harness) -> list[Row]:
    """True sequences that a variant spells exactly, and in brackets false variants.

    A true sequence counts if it has four reads. A variant is false if it spells none, though most of its reads are
    chimeras or come from a known one. The outer 25 bases are not compared (5 for repeats). The ARI is that of the
    reads' variants against their molecules, within each sample. `wad-variants` has no flags and gets the reads as
    they are. The peers, which are not made for repeats, get the samples pooled, and each read turned and trimmed to
    its true sequence. UNOISE is vsearch's, from four copies up, with its chimera and mapping steps. A variant is ok if
    it is so in any sample, and otherwise weak.

    For fmr1 the figures are the alleles of five samples that have their row, and the other rows. For ont_16s_mock they
    are the genera that make up most of some variant, and the ARI is by genus.
    """
    rows: list[Row] = []
    scores: dict[str, list[Score]] = defaultdict(list)
    for name, path, truth in _scored_sets(h):
        found = _find(h, path)
        results: dict[str, Calls | str] = {"wad-variants": found.calls, "ok alone": found.ok}
        results |= _peers(h, truth, instrument=name.split("_")[0])
        row: dict[str, object] = {"set": name, "true": score(truth, denoisers.NOTHING).true}
        for tool, result in results.items():
            if isinstance(result, Calls):
                scores[tool].append(score(truth, result))
            row[tool] = scores[tool][-1] if isinstance(result, Calls) else result
        rows.append(row | {"our ARI": f"{agreement(truth.reads, found.calls):z.3f}", "weak": _weak(found)})
        print(*rows[-1].values(), sep="\t", file=sys.stderr, flush=True)  # the whole table is long in coming
    totals = {
        tool: f"{sum(each, Score())}" + (f", of {len(each)} sets" if len(each) < len(rows) else "")
        for tool, each in scores.items()
    }
    return [*rows, {"set": "all", "true": sum(scores["wad-variants"], Score()).true} | totals, *_fmr1(h), *_genera(h)]


def read_truth(stem: Path) -> Truth:
    """Read STEM.fastq.gz, STEM.labels.tsv (id, label, locus) and STEM.truth.fasta."""
    labels = {row[0]: row[1:] for row in cells(Path(f"{stem}.labels.tsv"))}
    records = read_fastq(Path(f"{stem}.fastq.gz"))
    reads = [Read(name, sequence, qualities, *labels[name]) for name, sequence, qualities in records]
    return Truth(reads, read_fasta(Path(f"{stem}.truth.fasta")), bool(re.search("_(s|vn)?tr_", stem.name)))


def simulate_truth(h: Harness, **flags: str | float) -> tuple[Path, Truth]:
    """A simulated run whose labels are its molecules, and its file."""
    path = h.data.simulated(h.runner.scratch / "reads.fq", format="fastq", **flags)
    molecules = read_fasta(h.data.simulated(h.runner.scratch / "truth.fa", format="truth", **flags))
    labelled = {header.split("_")[0]: sequence for header, sequence in molecules.items()}
    reads = [
        Read(name, sequence, qualities, re.sub(r"(?<=chimera).*|_.*", "", name), "")
        for name, sequence, qualities in read_fastq(path)
    ]
    return path, Truth(reads, labelled, repeats=False)


def _scored_sets(h: Harness) -> Iterator[tuple[str, Path, Truth]]:
    folder = h.data.real / "variants"
    present = [name for name in SCORED_SETS if (folder / f"{name}.fastq.gz").exists()]
    for name in present:
        yield name, folder / f"{name}.fastq.gz", read_truth(folder / name)
    if not present:
        yield "illumina_community (simulated)", *simulate_truth(h, kind="community", reads=1000, loci=5)


def _find(h: Harness, *files: Path) -> Found:
    fasta, reads = h.runner.scratch / "variants.fa", h.runner.scratch / "reads.tsv"
    if h.runner.run([h.tool("wad-variants", "--fasta", fasta, "--reads", reads, *files)], limit=LONG_LIMIT).stopped:
        raise BenchError(f"wad-variants was stopped after {LONG_LIMIT:.0f} s on {files[0]}")
    rows = read_table(h.runner.output())
    calls = Calls(read_fasta(fasta), {row[0]: f"variant{row[1]}" for row in cells(reads) if row[1].isdigit()})
    return Found(rows, calls, calls.only({row["id"] for row in rows if row["status"] == "ok"}))


def _weak(found: Found) -> str:
    return f"{len(found.calls.sequences) - len(found.ok.sequences)} of {len(found.calls.sequences)}"


def _peers(h: Harness, truth: Truth, instrument: str) -> dict[str, Calls | str]:
    """What each peer found, or why it has no result."""
    job = denoisers.Job(h.runner.scratch / "trimmed.fq", instrument, LEAST_DEPTH, h.peer_limit)
    job.fastq.write_text("".join(f"@{r.id}\n{r.sequence}\n+\n{r.qualities}\n" for r in denoisers.trimmed(truth)))
    results: dict[str, Calls | str] = {}
    for tool, peer in denoisers.installed().items():
        if peer is None:
            results[tool] = denoisers.ABSENT
            continue
        try:
            run, calls = peer(h, job)
            results[tool] = seconds(run) if run.stopped else calls
        except BenchError as error:
            print(f"bench: {tool} failed: {error}", file=sys.stderr)
            results[tool] = "no result"
    return results


def _fmr1(h: Harness) -> Iterator[Row]:
    if files := sorted(h.data.real.glob("variants/fmr1/*.fastq.gz")):
        found = _find(h, *files)
        every = score_fmr1([(row["sample"], row["sequence"]) for row in found.rows])
        ok = score_fmr1([(row["sample"], row["sequence"]) for row in found.rows if row["status"] == "ok"])
        yield {"set": "fmr1", "true": every.true, "wad-variants": every, "ok alone": ok, "weak": _weak(found)}


def _genera(h: Harness) -> Iterator[Row]:
    if (path := h.data.real / "ont_16s_mock.tsv").exists():
        _, *lines = cells(path)
        reads = [Read(name, sequence, "", genus, "16S") for genus, name, sequence in lines]
        found = _find(h, path)
        every, ok = (len(set(majorities(reads, calls).values())) for calls in (found.calls, found.ok))
        row = {"set": path.stem, "true": len({read.label for read in reads}), "wad-variants": every, "ok alone": ok}
        yield row | {"our ARI": f"{agreement(reads, found.calls):z.3f}", "weak": _weak(found)}
