"""The section on wad-variants --regions. Its docstring is printed above its table."""

import shutil
import subprocess
from pathlib import Path

from .datasets import read_fasta
from .denoisers import ABSENT
from .harness import RELEASE, Harness
from .report import Row, figure, megabytes, seconds
from .scoring import score_simulated

DEPTH, FLANK, SPACING = 30, 50, 1000


def regions(h: Harness) -> list[Row]:
    """`wad-variants --regions` on a simulated, sorted BAM file, beside `wad-group` of the last release on its reads.

    The loci are those of a wide run, with 30 reads each, from both strands. Each read is a region and its flanks, so
    both tools get the same bases; `wad-group` gets them as FASTQ. Growth is the time over that for a tenth of the
    regions. Exact and false are as in the section variants, but the ends must be right too.
    """
    if not shutil.which("samtools"):
        return [{"tool": "samtools", "time": ABSENT}]
    scratch, rows, times = h.runner.scratch, list[Row](), list[float]()
    for count in (10_000, 100_000):
        loci = h.data.scaled(count)
        flags: dict[str, str | float] = {"kind": "wide", "depth": DEPTH, "reads": DEPTH * loci}
        molecules = read_fasta(h.data.simulated(scratch / "truth.fa", format="truth", **flags))
        depths = {sequence: int(header.partition(";size=")[2]) for header, sequence in molecules.items()}
        bam, bed = _align(h.data.simulated(scratch / "reads.fq", format="fastq", **flags), loci)
        run = h.time(h.tool("wad-variants", "--regions", bed, "--fasta", scratch / "variants.fa", bam))
        score = score_simulated(depths, read_fasta(scratch / "variants.fa").values(), ragged=False)
        row = {"regions": loci, "tool": "wad-variants --regions", "time": seconds(run), "peak": megabytes(run.peak)}
        growth = figure(run.seconds / times[0]) if times else ""
        rows.append(row | {"true": score.true, "exact (false)": score, "growth": growth, "our time over its": ""})
        times.append(run.seconds)

    released = h.released("wad-group", scratch / "reads.fq")
    if released is None:
        return [*rows, {"tool": f"wad-group {RELEASE}", "time": ABSENT}]
    subprocess.run(["samtools", "fastq", "-0", scratch / "reads.fq", bam], check=True, capture_output=True)
    run = h.time(released)
    row = {"regions": loci, "tool": f"wad-group {RELEASE}", "time": seconds(run), "peak": megabytes(run.peak)}
    return [*rows, row | {"our time over its": figure(times[-1] / run.seconds)}]


def _align(fastq: Path, loci: int) -> tuple[Path, Path]:
    """Lay each read on its locus, whose repeat has 50 bases in the reference. Return the BAM and the BED."""
    bam, bed = fastq.with_suffix(".bam"), fastq.with_suffix(".bed")
    places: dict[str, int] = {}
    sort = ["samtools", "sort", "-o", str(bam), "-T", str(fastq.parent / "sort")]
    with subprocess.Popen(sort, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        assert process.stdin
        with process.stdin as sam, fastq.open() as lines:
            sam.write(f"@SQ\tSN:chr1\tLN:{SPACING * (loci + 1)}\n")
            for i, (header, bases, _, qualities) in enumerate(zip(*[map(str.rstrip, lines)] * 4, strict=True)):
                start = places.setdefault(header.partition("_")[0], SPACING * len(places))
                growth = len(bases) - 3 * FLANK
                gap = f"{abs(growth)}{'I' if growth > 0 else 'D'}" if growth else ""
                cigar = f"{FLANK}M{gap}{2 * FLANK + min(growth, 0)}M"
                fields = header[1:], i % 2 * 16, "chr1", start + 1, 60, cigar, "*", 0, 0, bases, qualities
                print(*fields, sep="\t", file=sam)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, sort)
    bed.write_text("".join(f"chr1\t{start + FLANK}\t{start + 2 * FLANK}\n" for start in places.values()))
    return bam, bed
