"""Prints one of the paper's sources as a table of label, sample_id and sequence."""

import argparse
import gzip
import hashlib
import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

Record = tuple[str, str, str]
Lines = Iterable[tuple[int, str]]

# "MF044246.1 Homo sapiens microsatellite TPOX 6 [AATG]6 sequence"; two loci have a blank in their name.
STRSEQ_HEADER = re.compile(r">(\S+) .*\bmicrosatellite (Penta [A-Z]\b|\S+)")


def numbered_lines(path: Path) -> Lines:
    """The lines that are not blank, of a plain or gzipped file."""
    data = path.read_bytes()
    if data.startswith(b"\x1f\x8b"):
        data = gzip.decompress(data)
    return ((number, line.strip()) for number, line in enumerate(data.decode().splitlines(), 1) if line.strip())


def splice(lines: Lines) -> Iterator[Record]:
    for number, line in lines:
        match [cell.strip() for cell in line.split(",")]:
            case ["EI" | "IE" | "N" as label, name, sequence] if len(sequence) == 60:
                yield label, name, sequence
            case _:
                raise ValueError(f"line {number} is not a class, a name and 60 bases")


def ucsc(lines: Lines, motifs: int, min_loci: int, max_loci: int, max_length: int) -> Iterator[Record]:
    """The table has no genomic sequence, so a record is its motif repeated over its interval."""
    loci: defaultdict[str, dict[str, int]] = defaultdict(dict)
    for number, line in lines:
        cells = line.split("\t")
        if len(cells) != 17 or not (cells[2].isdigit() and cells[3].isdigit() and cells[16].isalpha()):
            raise ValueError(f"line {number} is not a row of simpleRepeat's 17 columns")
        chromosome, start, end, motif = cells[1], int(cells[2]), int(cells[3]), cells[16].upper()
        if 0 < end - start <= max_length:
            loci[motif][f"{chromosome}:{start}-{end}:{motif}"] = end - start

    commonest = sorted(loci, key=lambda motif: (-len(loci[motif]), motif))[:motifs]
    for motif in (motif for motif in commonest if len(loci[motif]) >= min_loci):
        # Ordering by digest draws the same sample whatever the order of the rows.
        for name in sorted(loci[motif], key=lambda name: hashlib.sha256(name.encode()).digest())[:max_loci]:
            length = loci[motif][name]
            yield motif, name, (motif * (length // len(motif) + 1))[:length]


def strseq(lines: Lines) -> Iterator[Record]:
    records: dict[str, tuple[str, list[str]]] = {}
    parts: list[str] = []
    for number, line in lines:
        if header := STRSEQ_HEADER.match(line):
            parts = []
            records[header[1]] = header[2].replace(" ", ""), parts
        elif records and line.isalpha():
            parts.append(line)
        else:
            raise ValueError(f"line {number} is neither bases nor a FASTA header that names a microsatellite")
    for accession, (locus, parts) in sorted(records.items()):
        if not parts:
            raise ValueError(f"{accession} has no sequence")
        yield locus, accession, "".join(parts)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    sources = parser.add_subparsers(required=True)
    for convert in (splice, ucsc, strseq):
        source = sources.add_parser(convert.__name__)
        source.set_defaults(convert=convert)
        source.add_argument("file", type=Path)
    for flag in ("--motifs", "--min-loci", "--max-loci", "--max-length"):
        sources.choices["ucsc"].add_argument(flag, type=int, required=True)
    options = vars(parser.parse_args())
    path = options.pop("file")
    try:
        records = list(options.pop("convert")(numbered_lines(path), **options))
    except (OSError, EOFError, ValueError) as error:
        sys.exit(f"convert.py: {path}: {error}")
    if not records:
        sys.exit(f"convert.py: {path}: no record is left")
    for record in [("label", "sample_id", "sequence"), *records]:
        print(*record, sep="\t")


if __name__ == "__main__":
    main()
