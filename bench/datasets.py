"""The sequences to measure on: real sets where they are present, and generated ones."""

import csv
import gzip
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

MIN_RECORDS = 8

# For each real set, what bench/simulate makes in its absence: kind, reads, loci, length, error rate.
STAND_INS = {
    "strseq": ("str", 1291, 24, 180, 0.005),
    "str_reads": ("str", 3174, 27, 120, 0.005),
    "repeat_alleles": ("str", 1609, 303, 350, 0.005),
    "repeat_motifs": ("motifs", 6353, 194, 100, 0.0),
    "amplicons": ("families", 3000, 10, 250, 0.005),
    "proteins": ("proteins", 2518, 59, 150, 0.4),
    "mito": ("families", 58, 3, 17_000, 0.12),
    "splice": ("families", 3190, 3190, 60, 0.0),
}


def cells(path: Path) -> Iterator[list[str]]:
    """The rows of a tab-separated file."""
    with path.open() as lines:
        yield from (line.rstrip("\n").split("\t") for line in lines)


def read_table(path: Path) -> list[dict[str, str]]:
    """The rows of a tab-separated file, by the names in its header."""
    header, *lines = cells(path)
    return [dict(zip(header, line, strict=True)) for line in lines]


def read_fasta(path: Path) -> dict[str, str]:
    """The sequences by their headers."""
    records = (record.splitlines() for record in f"\n{path.read_text()}".split("\n>")[1:])
    return {header: "".join(lines).upper() for header, *lines in records}


def read_fastq(path: Path) -> Iterator[tuple[str, str, str]]:
    """Each record's id, sequence and qualities."""
    data = path.read_bytes()
    lines = (gzip.decompress(data) if path.suffix == ".gz" else data).decode().splitlines()
    return zip((header[1:].split()[0] for header in lines[::4]), lines[1::4], lines[3::4], strict=True)


@dataclass(frozen=True)
class Dataset:
    """A file for our tools, and the same sequences as they read them, for the peers."""

    name: str
    path: Path
    sequences: list[str] = field(compare=False, repr=False)
    labels: list[str] = field(compare=False, repr=False)  # the true ones, or none

    @property
    def pairs(self) -> int:
        return len(self.sequences) * (len(self.sequences) - 1) // 2

    @property
    def symbols(self) -> int:
        return sum(map(len, self.sequences))


@dataclass
class Datasets:
    """Makes each set once, with `scale` times its usual number of records."""

    real: Path
    simulate: Path
    scratch: Path
    scale: float
    _named: dict[str, Dataset] = field(default_factory=dict)

    def scaled(self, count: int) -> int:
        return max(MIN_RECORDS, round(count * self.scale))

    def named(self, name: str) -> Dataset:
        """One of the sets in STAND_INS."""
        if name not in self._named:
            self._named[name] = self._load(name)
        return self._named[name]

    def _load(self, name: str) -> Dataset:
        table, fastq = self.real / f"{name}.tsv", self.real / f"{name}.fastq.gz"
        if table.exists():
            rows = list(csv.DictReader(table.read_text().splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE))
            fold = str if name.startswith("logs") else str.upper
            whole = Dataset(name, table, [fold(row["sequence"]) for row in rows], [row["label"] for row in rows])
        elif fastq.exists():
            whole = Dataset(name, fastq, [sequence.upper() for _, sequence, _ in read_fastq(fastq)], [])
        else:
            kind, reads, loci, length, error_rate = STAND_INS[name]
            return self.generated(
                f"{name} (simulated)",
                kind=kind,
                reads=self.scaled(reads),
                loci=loci,
                length=length,
                error_rate=error_rate,
            )
        return self.sample(whole, self.scaled(len(whole.sequences)))

    def simulated(self, path: Path, **flags: str | float) -> Path:
        """Write to `path` what bench/simulate prints with these flags."""
        arguments = [f"--{flag.replace('_', '-')}={value}" for flag, value in flags.items()]
        with path.open("w") as out:
            subprocess.run([self.simulate, *arguments], stdout=out, check=True)
        return path

    def generated(self, name: str, **flags: str | float) -> Dataset:
        """Simulated reads, held in memory."""
        path = self.simulated(self._new_path(), **flags)
        lines = path.read_text().splitlines()
        labels = [line[1:].split("_")[0] for line in lines if line.startswith(">")]
        return Dataset(name, path, [line for line in lines if not line.startswith(">")], labels)

    def str_reads(self, distinct: int, loci: int, depth: int = 1, **flags: str | float) -> Dataset:
        """Reads of about 150 bases, `depth` times as many as there are distinct sequences."""
        distinct = self.scaled(distinct)
        name = "simulated STR reads"
        return self.generated(name, reads=distinct * depth, distinct=distinct, loci=self.scaled(loci), **flags)

    def sample(self, dataset: Dataset, count: int) -> Dataset:
        """At most `count` records, spread evenly over the set."""
        total = len(dataset.sequences)
        if count >= total:
            return dataset
        kept = [i * total // count for i in range(count)]
        labels = [dataset.labels[i] for i in kept if dataset.labels]
        return self.written(dataset.name, [dataset.sequences[i] for i in kept], labels)

    def written(self, name: str, sequences: list[str], labels: Sequence[str] = ()) -> Dataset:
        """A FASTA file whose ids are the records' places, from 0."""
        path = self._new_path()
        path.write_text("".join(f">{i}\n{sequence}\n" for i, sequence in enumerate(sequences)))
        return Dataset(name, path, sequences, list(labels))

    def _new_path(self) -> Path:
        return self.scratch / f"set{len(list(self.scratch.glob('set*')))}"
