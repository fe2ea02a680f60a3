"""That variants are scored by the stated rules, and that the peers get a fair run."""

import os
import random

import pytest

from bench import denoisers
from bench.datasets import Datasets
from bench.harness import Harness
from bench.process import Runner
from bench.scoring import (
    Calls,
    Read,
    Score,
    Truth,
    agreement,
    reverse_complement,
    score,
    score_fmr1,
    score_simulated,
    spells,
)
from bench.variants import simulate_truth

A, B, C = ("".join(random.Random(seed).choices("ACGT", k=400)) for seed in range(3))


def changed(dna, at):
    return dna[:at] + reverse_complement(dna[at]) + dna[at + 1 :]


@pytest.mark.parametrize(
    ("variant", "as_amplicon", "as_repeat"),
    [
        (reverse_complement(A), True, True),
        (changed(A, 4), True, True),
        (changed(A, 5), True, False),
        (changed(A, 24), True, False),
        (changed(A, 25), False, False),
        (A[1:-1], True, True),
        (A[3:], True, False),
        (B + A, True, False),
        (A[80:], True, False),
        (A[81:], False, False),
    ],
)
def test_only_the_ends_may_differ(variant, as_amplicon, as_repeat):
    assert (spells(variant, A), spells(variant, A, repeats=True)) == (as_amplicon, as_repeat)


def test_what_counts_as_exact_and_as_false():
    labels = ["a"] * 5 + ["b"] * 4 + ["c"] * 3 + ["chimera", "?", "no sequence"]
    reads = [Read(str(i), "", "", label, "") for i, label in enumerate(labels)]
    truth = Truth(reads, {"a": A, "b": B, "c": C}, repeats=False)
    wrong = changed(B, 200)
    sequences = {"a": A, "a again": A, "b": wrong, "too shallow": C, "chimera": wrong, "?": wrong, "other": wrong}
    first_reads = {"0": "a", "1": "a again", "5": "b", "9": "too shallow", "12": "chimera", "13": "?", "14": "other"}
    calls = Calls(sequences | {"no reads": wrong}, first_reads)
    assert score(truth, calls) == Score(true=2, exact=1, false=2)
    assert score(truth, calls.only({"b"})) == Score(true=2, exact=0, false=1)


def test_agreement_is_within_samples_and_of_known_reads():
    labels = {"1;sample=x": "a", "2;sample=x": "a", "3;sample=y": "a", "4;sample=y": "a", "5;sample=y": "?"}
    reads = [Read(name, "", "", label, "") for name, label in labels.items()]
    assert agreement(reads, Calls({}, dict(zip(labels, "vvwww", strict=True)))) == 1
    assert agreement(reads, Calls({}, dict.fromkeys(labels, "v"))) == 1
    assert agreement(reads, denoisers.NOTHING) == 0


def test_a_simulated_molecule_needs_its_ends_unless_they_were_ragged():
    depths, variants = {A: 4, B: 9, C: 3}, [reverse_complement(A), B[10:], C]
    assert score_simulated(depths, variants, ragged=False) == Score(true=2, exact=1, false=1)
    assert score_simulated(depths, variants, ragged=True) == Score(true=2, exact=2, false=0)


def test_an_fmr1_allele_counts_once_and_in_its_own_sample():
    allele = "CGG" * 10 + "AGG" + "CGG" * 9 + "C"
    rows = [("bc1018", reverse_complement(allele)), ("bc1019", "CGG" * 340)]
    assert score_fmr1(rows) == Score(true=7, exact=2, false=0)
    assert score_fmr1([*rows, ("bc1019", "CGG" * 330), ("bc1016", allele)]) == Score(true=7, exact=2, false=2)
    assert score_fmr1([("bc1018", "CGG" + allele), ("bc1019", "CGG" * 300)]) == Score(true=7, exact=0, false=2)


def test_peers_get_turned_and_trimmed_reads_that_keep_their_errors():
    sequence, qualities = "GGTTGG" + changed(A, 200) + "TT", "#" * 6 + "I" * 399 + "5##"
    reads = [Read("1", reverse_complement(sequence), qualities[::-1], "?", "x"), Read("2", "ACGT", "IIII", "a", "x")]
    for repeats, part in ((False, slice(6, -2)), (True, slice(None))):
        got = list(denoisers.trimmed(Truth(reads, {"a": A}, repeats)))
        assert got == [Read("1", sequence[part], qualities[part], "?", "x")]


@pytest.mark.parametrize("name", ["DADA2", "UNOISE"])
def test_a_peer_finds_a_clean_community(name, binaries, tmp_path):
    if not (peer := denoisers.installed()[name]):
        (pytest.fail if os.environ.get("WAD_REQUIRE_PEERS") else pytest.skip)(f"{name} is not installed")
    data = Datasets(tmp_path, binaries / "simulate", tmp_path, 1)
    h = Harness(Runner(binaries / "measure", tmp_path), data, binaries, 1, 1, 120, tmp_path)
    path, truth = simulate_truth(h, kind="community", reads=1000, loci=3)
    _, calls = peer(h, denoisers.Job(path, "illumina", 8, 120))
    assert score(truth, calls).exact >= 3
    assert agreement(truth.reads, calls) > 0.5
