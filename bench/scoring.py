"""Judges variants against the molecules that are known to be in a set of reads."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from sklearn.metrics import adjusted_rand_score

# No tool is expected to find a molecule of fewer reads.
LEAST_DEPTH = 4

UNKNOWN, CHIMERA = "?", "chimera"

COMPLEMENT = str.maketrans("ACGT", "TGCA")


@dataclass(frozen=True)
class Read:
    id: str
    sequence: str
    qualities: str
    label: str  # its molecule, UNKNOWN or CHIMERA
    locus: str


@dataclass(frozen=True)
class Truth:
    reads: Sequence[Read]
    molecules: Mapping[str, str]  # by label, where the sequence is known
    repeats: bool  # the reads are cut to tandem repeats, whose length is the point


@dataclass(frozen=True)
class Calls:
    """What a tool found."""

    sequences: Mapping[str, str]  # by variant
    variant_of: Mapping[str, str]  # by id, for the reads that have one

    def only(self, variants: set[str]) -> "Calls":
        return Calls(
            {name: sequence for name, sequence in self.sequences.items() if name in variants},
            {read: name for read, name in self.variant_of.items() if name in variants},
        )


@dataclass(frozen=True)
class Score:
    true: int = 0
    exact: int = 0
    false: int = 0

    def __add__(self, other: "Score") -> "Score":
        return Score(self.true + other.true, self.exact + other.exact, self.false + other.false)

    def __str__(self) -> str:
        return f"{self.exact:,} ({self.false:,})"


def reverse_complement(dna: str) -> str:
    return dna.translate(COMPLEMENT)[::-1]


def spells(variant: str, molecule: str, repeats: bool = False) -> bool:
    """Whether the two agree in every base, on either strand, but for the ends, where tools cut differently."""
    if 5 * len(variant) < 4 * len(molecule) or (repeats and abs(len(variant) - len(molecule)) > 2):
        return False
    shorter, longer = (molecule, variant) if len(molecule) < len(variant) else (variant, molecule)
    margin = min(len(shorter) // 8, 5 if repeats else 25)
    middle = shorter[margin : len(shorter) - margin]
    return middle in longer or reverse_complement(middle) in longer


def majorities(reads: Iterable[Read], calls: Calls) -> dict[str, str]:
    """The commonest label among each variant's reads."""
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for read in reads:
        if read.id in calls.variant_of:
            votes[calls.variant_of[read.id]][read.label] += 1
    return {variant: max(labels, key=labels.__getitem__) for variant, labels in votes.items()}


def score(truth: Truth, calls: Calls) -> Score:
    """A variant is false only if the truth about most of its reads is known."""
    depths = Counter(read.label for read in truth.reads)
    deep = {label for label in truth.molecules if depths[label] >= LEAST_DEPTH}
    majority = majorities(truth.reads, calls)
    spelt: set[str] = set()
    false = 0
    for variant, sequence in calls.sequences.items():
        labels = [label for label, molecule in truth.molecules.items() if spells(sequence, molecule, truth.repeats)]
        spelt.update(labels)
        source = majority.get(variant, UNKNOWN)
        false += not labels and (source == CHIMERA or source in truth.molecules)
    return Score(len(deep), len(deep & spelt), false)


def agreement(reads: Iterable[Read], calls: Calls) -> float:
    """The ARI of the reads of known molecules. Samples are kept apart, and a read with no variant is alone."""
    labels, variants = [], []
    for read in reads:
        if read.label not in (UNKNOWN, CHIMERA):
            sample = read.id.partition(";sample=")[2]
            labels.append(f"{sample}\t{read.label}")
            variants.append(f"{sample}\t{calls.variant_of[read.id]}" if read.id in calls.variant_of else read.id)
    return float(adjusted_rand_score(labels, variants))


def score_simulated(depths: Mapping[str, int], variants: Iterable[str], ragged: bool) -> Score:
    """`depths` has every molecule that was simulated. Unless the reads were ragged, the ends must be right too."""
    spelt: set[str] = set()
    false = 0
    for variant in variants:
        if ragged:
            molecules = {molecule for molecule in depths if spells(variant, molecule)}
        else:
            molecules = {strand for strand in (variant, reverse_complement(variant)) if strand in depths}
        spelt |= molecules
        false += not molecules
    deep = {molecule for molecule, depth in depths.items() if depth >= LEAST_DEPTH}
    return Score(len(deep), len(deep & spelt), false)


# Each sample's alleles, as the units in each run of CGG.
EXPANDED = "expanded"
EXPANDED_UNITS = range(310, 371)
FMR1_ALLELES = {
    *(("bc1015", "10-9-9"), ("bc1015", "10-19"), ("bc1016", "10-9-9"), ("bc1017", "10-9-9")),
    *(("bc1018", "10-9"), ("bc1019", "9-9-9"), ("bc1019", EXPANDED)),
}


def score_fmr1(rows: Sequence[tuple[str, str]]) -> Score:
    """Each row is a sample and a sequence. A second row for one allele is false."""
    found = FMR1_ALLELES & {(sample, _fmr1_allele(sequence)) for sample, sequence in rows}
    return Score(len(FMR1_ALLELES), len(found), len(rows) - len(found))


def _fmr1_allele(sequence: str) -> str:
    if len(sequence) // 3 in EXPANDED_UNITS:
        return EXPANDED
    forward = max(sequence, reverse_complement(sequence), key=lambda strand: strand.count("G"))
    return "-".join(str(len(run) // 3) for run in re.findall("(?:CGG)+", forward))
