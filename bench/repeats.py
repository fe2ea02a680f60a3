"""Sections on the columns motif, units and structure. Each one's docstring is printed above its table."""

import random
import re
import shutil
import subprocess
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from .datasets import read_fasta, read_table
from .harness import Harness
from .process import BenchError, Run
from .report import Row, figure, seconds
from .scoring import reverse_complement

# Match, mismatch, indel, their probabilities, least score and longest period: those that its manual recommends.
TRF_SETTINGS = ["2", "7", "7", "80", "10", "50", "2000"]
PERFECT = 100  # percent of matches between neighbouring copies
COLUMNS = ("id", "sample", "group", "reads", "share", "length", "status", "note", "motif", "units", "structure")


@dataclass(frozen=True)
class Repeat:
    """A row of Tandem Repeats Finder."""

    period: int
    copies: float
    matches: int
    score: int


def repeat_units(h: Harness) -> list[Row]:
    """The columns beside Tandem Repeats Finder (TRF), on each distinct allele of two sets, with a group for each locus.

    An allele is compared if TRF finds a repeat in it. TRF lists several periods for one stretch, and the motif agrees
    if its length is that of any repeat with at least half of TRF's best score (to within a tenth, for a long motif).
    TRF counts worn and partial copies too, so units agree if they are within one copy, or a tenth, of its count;
    the last column instead takes the length of our whole structure over that of the motif.
    """
    if not shutil.which("trf"):
        return [{"set": "trf is not installed"}]
    rows: list[Row] = []
    for name in ("strseq", "repeat_alleles"):
        data = h.data.named(name)
        h.time(h.tool("wad-variants", "--merge", _table(h, zip(data.labels, data.sequences, strict=True))))
        ours = list({row["id"]: row for row in read_table(h.runner.output())}.values())
        pairs = [(row, found) for row, found in zip(ours, _trf(h, ours), strict=True) if found]
        perfect = [(row, found) for row, found in pairs if found[0].matches == PERFECT]
        for kind, some in (("all", pairs), ("perfect, says TRF", perfect)):
            rows.append({"set": data.name, "repeats": kind, "alleles": len(some)} | _agreement(some))
    return rows


def repeat_genotype(h: Harness) -> list[Row]:
    """The columns beside the published genotype of the control DNA 2800M, from its Illumina reads.

    A forensic name may add up several motifs, or leave out copies beside an agreed stretch. Neither changes the
    difference between a locus's two alleles, which is checked in bases against the length of their structures.
    """
    reads = h.data.real / "variants/illumina_str_2800m.fastq.gz"
    if not reads.exists():
        return [{"alleles": "the set is absent"}]
    h.time(h.tool("wad-variants", reads))
    rows = read_table(h.runner.output())
    loci: dict[str, list[tuple[float, dict[str, str]]]] = {}
    for header, truth in read_fasta(reads.with_name("illumina_str_2800m.truth.fasta")).items():
        locus, name = header.split(":")
        strands = (truth, reverse_complement(truth))
        row = next(row for row in rows if row["sequence"] in strands)
        loci.setdefault(locus, []).append((float(name.rstrip("ab")), row))

    def beyond(name: float, row: dict[str, str]) -> int:
        return _bases(row) - int(name) * len(row["motif"]) - round(name % 1 * 10)

    alleles = [allele for pair in loci.values() for allele in pair]
    pairs = [pair for pair in loci.values() if len(pair) > 1]
    other = [locus for locus, pair in loci.items() if any(int(name) != int(row["units"]) for name, row in pair)]
    return [
        {
            "alleles": len(alleles),
            "units is the name": sum(int(name) == int(row["units"]) for name, row in alleles),
            "loci with two": len(pairs),
            "their difference is right": sum(beyond(*a) == beyond(*b) for a, b in pairs),
            "loci that count otherwise": " ".join(other),
        }
    ]


def _bases(row: dict[str, str]) -> int:
    return sum(len(unit) * int(n or 1) for unit, n in re.findall(r"([A-Z]+)\]?(\d*)", row["structure"]))


def _agreement(pairs: Sequence[tuple[dict[str, str], list[Repeat]]]) -> dict[str, str]:
    described = motif = units = whole = 0
    for row, found in pairs:
        if row["motif"] == "NA":
            continue
        period = len(row["motif"])
        same = [r for r in found if 2 * r.score >= found[0].score and abs(r.period - period) <= period // 10]
        described, motif = described + 1, motif + bool(same)
        units += any(abs(int(row["units"]) - r.copies) <= max(1, r.copies / 10) for r in same)
        whole += any(abs(_bases(row) / period - r.copies) <= max(1, r.copies / 10) for r in same)
    counts = {"not NA": described, "motif agrees": motif, "and units": units, "or whole length": whole}
    return {column: f"{count / max(1, len(pairs)):.0%}" for column, count in counts.items()}


def _trf(h: Harness, rows: Sequence[dict[str, str]]) -> list[list[Repeat]]:
    """The repeats of each row's sequence, the best first."""
    fasta = h.data.written("alleles", [row["sequence"] for row in rows]).path
    command: list[str | Path] = ["trf", fasta, *TRF_SETTINGS, "-h", "-ngs"]
    # Its exit code is no guide to success.
    output = subprocess.run(command, cwd=h.runner.fresh_folder(), capture_output=True, text=True, check=False).stdout
    if not output:
        raise BenchError("trf found no repeat")
    repeats: list[list[Repeat]] = [[] for _ in rows]
    for record in output.split("@")[1:]:
        place, *lines = record.splitlines()
        found = [Repeat(int(f[2]), float(f[3]), int(f[5]), int(f[7])) for f in map(str.split, lines)]
        repeats[int(place)] = sorted(found, key=lambda repeat: -repeat.score)
    return repeats


def repeat_time(h: Harness) -> list[Row]:
    """A whole run of `wad-variants`, and the part of it that the three columns take.

    That part is the time of `--merge` on the run's variants, less its time on none; it includes reading and writing
    the table. An expansion is 30 simulated reads with 0.5% errors, of a repeat in which one copy in fifty has a changed
    base, between flanks of 200 bases.
    """
    inputs = {path.name.split(".")[0]: path for path in sorted(h.data.real.glob("variants/*.fastq.gz"))}
    for period in (3, 50):
        for kilobases in (10, 100):
            length = h.data.scaled(1000 * kilobases)
            inputs[f"{kilobases} kb expansion of {period} bases"] = _expansion(h, period, length)
    idle = h.time(h.tool("wad-variants", "--merge", _table(h, [])))
    rows: list[Row] = []
    last = Run(0)
    for name, path in inputs.items():
        whole = h.time(h.tool("wad-variants", path))
        alleles = [(row["group"], row["sequence"]) for row in read_table(h.runner.output())]
        columns = h.time(h.tool("wad-variants", "--merge", _table(h, alleles)))
        share = max(0, columns.seconds - idle.seconds) / whole.seconds
        growth = figure(whole.seconds / last.seconds) if name.startswith("100 kb") else ""
        rows.append({"reads": name, "time": seconds(whole), "over 10 kb": growth, "the columns": f"{share:.1%}"})
        last = whole
    return rows


def _expansion(h: Harness, period: int, length: int) -> Path:
    rng = random.Random(period)

    def bases(count: int) -> str:
        return "".join(rng.choices("ACGT", k=count))

    def changed(sequence: str, rate: float, lengths: Sequence[int]) -> str:
        return "".join(bases(rng.choice(lengths)) if rng.random() < rate else base for base in sequence)

    motif = "CGG" if period == len("CGG") else bases(period)
    allele = bases(200) + changed(motif * (length // period), 0.02 / period, [1]) + bases(200)
    return h.data.written("expansion", [changed(allele, 0.005, [0, 1, 2]) for _ in range(30)]).path


def _table(h: Harness, alleles: Iterable[tuple[str, str]]) -> Path:
    """A main table with each distinct allele of each locus in a sample of its own."""
    rows = [[*COLUMNS, "sequence"]]
    for i, (locus, sequence) in enumerate(dict.fromkeys(alleles)):
        rows.append(
            [f"variant{i}", f"s{i}", f"locus {locus}", "9", "1", str(len(sequence)), "ok", *["NA"] * 4, sequence]
        )
    path = h.runner.scratch / "alleles.tsv"
    path.write_text("".join("\t".join(row) + "\n" for row in rows))
    return path
