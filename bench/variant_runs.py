"""Sections on the time and memory of wad-variants. Each one's docstring is printed above its table."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from . import denoisers
from .datasets import read_fasta
from .harness import LONG_LIMIT, Harness
from .process import Run
from .report import Row, figure, megabytes, seconds
from .scoring import score_simulated

SPECIES = 50  # in a simulated community
UNOISE_COPIES = 8  # its default


@dataclass(frozen=True)
class Simulated:
    """A whole run, too large to hold in memory."""

    shape: str
    reads: int
    path: Path
    depths: dict[str, int]  # by molecule

    def row(self, tool: str, run: Run, sequences: Iterable[str] | None = None) -> dict[str, object]:
        row = {
            "shape": self.shape,
            "reads": self.reads,
            "tool": tool,
            "time": seconds(run),
            "peak": megabytes(run.peak),
        }
        if sequences is None or run.stopped:
            return row
        result = score_simulated(self.depths, sequences, ragged=self.shape == "deep")
        return row | {"true": result.true, "exact (false)": result}


def variant_runs(h: Harness) -> list[Row]:
    """`wad-variants`, grouping included, on simulated whole runs in FASTQ.

    Deep is the Nanopore-like run of the section runs. Community is Illumina reads of a 253-base amplicon from 50
    related species, each with one to three strains a base or a few apart, with 2% chimeras. The time of DADA2 is that
    of starting R, learning the errors, denoising and removing chimeras; that of UNOISE is vsearch's four steps, from
    copies to mapped reads. Exact and false are as in the section variants, but a community's ends must be right too.
    """
    deep = _simulate(h, "deep", 1_000_000)
    ours, grouping = _time(h, deep), h.time(h.tool("wad-group", deep.path))
    rows: list[Row] = [deep.row("wad-variants", *ours) | {"our time over its": ""}]
    rows.append(deep.row("wad-group", grouping) | {"our time over its": figure(ours[0].seconds / grouping.seconds)})

    community = _simulate(h, "community", 100_000)
    ours = _time(h, community)
    rows.append(community.row("wad-variants", *ours))
    for tool in ("DADA2", "UNOISE"):
        if peer := denoisers.installed()[tool]:
            run, calls = peer(h, denoisers.Job(community.path, "illumina", UNOISE_COPIES, LONG_LIMIT))
            ratio = f"{'< ' if run.stopped else ''}{figure(ours[0].seconds / run.seconds)}"
            rows.append(community.row(tool, run, calls.sequences.values()) | {"our time over its": ratio})
        else:
            rows.append({"shape": "community", "tool": tool, "time": denoisers.ABSENT})
    return rows


def variant_scaling(h: Harness) -> list[Row]:
    """`wad-variants` on simulated runs, and on ten times their reads, samples or groups.

    The shapes are those of the sections variant_runs and runs. The samples have 2,000 reads each, from 20 samples to
    200, and a wide run has a group for each 20 reads. Growth is the figure over that of the row above.
    """
    rows: list[Row] = []
    for more, shape, reads, samples in (
        ("reads", "community", 100_000, 0),
        ("reads", "deep", 30_000, 0),
        ("samples", "community", 40_000, 20),
        ("groups", "wide", 20_000, 0),
    ):
        runs: list[Run] = []
        for factor in (1, 10):
            simulated = _simulate(h, shape, factor * reads, factor * samples)
            run, sequences = _time(h, simulated)
            growth = [figure(run.seconds / runs[0].seconds), figure(run.peak / runs[0].peak)] if runs else ["", ""]
            row = {"more": more} | simulated.row("wad-variants", run, sequences)
            rows.append(row | {"growth of time": growth[0], "of peak": growth[1]})
            runs.append(run)
    return rows


def variant_merge(h: Harness) -> list[Row]:
    """`wad-variants --merge` on the tables of a large study, with `--fasta` and `--counts`.

    The tables are those of a community's 200 samples, repeated under new samples' names; and that of a wide run's
    1,000 loci, repeated under new regions' names.
    """
    rows: list[Row] = []
    scratch = h.runner.scratch
    for shape, reads, samples, renamed, copies in (("community", 400_000, 200, 1, 50), ("wide", 20_000, 0, 2, 100)):
        h.time(h.tool("wad-variants", _simulate(h, shape, reads, samples).path))
        header, *lines = h.runner.output().read_text().splitlines()
        tables: dict[Path, list[list[str]]] = defaultdict(list)
        for copy in range(max(1, round(copies * h.data.scale))):
            for cells in (line.split("\t") for line in lines):
                cells[renamed] = f"c{copy}_{cells[renamed]}"
                tables[scratch / f"{copy}.{cells[1]}.tsv"].append(cells)
        for path, table in tables.items():
            path.write_text("".join(f"{line}\n" for line in [header, *map("\t".join, table)]))
        outputs: list[str | Path] = ["--fasta", scratch / "variants.fa", "--counts", scratch / "counts.tsv"]
        run = h.time(h.tool("wad-variants", "--merge", *outputs, *tables))
        every = [cells for table in tables.values() for cells in table]
        sizes = {"samples": len({cells[1] for cells in every}), "groups": len({cells[2] for cells in every})}
        rows.append({"shape": shape, **sizes, "rows": len(every), "time": seconds(run), "peak": megabytes(run.peak)})
    return rows


def _simulate(h: Harness, shape: str, reads: int, samples: int = 0) -> Simulated:
    reads = h.data.scaled(reads)
    flags: dict[str, str | float] = {"kind": shape, "reads": reads, "loci": SPECIES, "samples": samples}
    molecules = read_fasta(h.data.simulated(h.runner.scratch / "truth.fa", format="truth", **flags))
    depths = {sequence: int(header.partition(";size=")[2]) for header, sequence in molecules.items()}
    return Simulated(shape, reads, h.data.simulated(h.runner.scratch / "reads.fq", format="fastq", **flags), depths)


def _time(h: Harness, simulated: Simulated) -> tuple[Run, Iterable[str]]:
    fasta = h.runner.scratch / "variants.fa"
    return h.time(h.tool("wad-variants", "--fasta", fasta, simulated.path)), read_fasta(fasta).values()
