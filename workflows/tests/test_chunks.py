"""The script that cuts a run into chunks and joins their tables."""

import random
import subprocess
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[1] / "nextflow" / "bin" / "chunks.py"
HEADER = "id\tcluster\tmedoid\tstrand\tsimilarity\n"


def chunks(home, *arguments, stdin=""):
    return subprocess.run(
        [SCRIPT, *arguments], cwd=home, input=stdin, text=True, capture_output=True, check=True
    ).stdout


def write_table(path, *rows):
    path.write_text(HEADER + "".join(row.replace(" ", "\t") + "\n" for row in rows))


def test_chunks_gather_to_the_run_and_the_sample_spans_it(tmp_path):
    chunks(tmp_path, "split", "--size=200", "--seed=1", "sample", "a", "b", "c", stdin=">r x\nAC\n>\n\n" * 1000)
    whole = "".join(f">{i};r x\nAC\n>{i + 1};\n\n" for i in range(1, 2000, 2))
    assert chunks(tmp_path, "gather", "sample", "c", "a", "b") == whole
    places = [int(line[1:].split(";")[0]) for line in (tmp_path / "sample").read_text().splitlines()[::2]]
    assert len(set(places)) == 200
    assert 80 < sum(place <= 1000 for place in places) < 120


def test_sift_leaves_over_all_but_close_reads_of_trusted_groups(tmp_path):
    (tmp_path / "chunk").write_text(">1;a\nA\n>3;b_0\nC\n>5;c\nG\n>7;d\nT\n")
    write_table(tmp_path / "table", "1;a 0 9;m + 0.95", "5;c 0 9;m - 0.4", "7;d 1 8;n + 0.95")
    (tmp_path / "trusted").write_text("0\n2\n")
    chunks(tmp_path, "sift", "trusted", "chunk", "table", "close", "leftover")
    assert (tmp_path / "close").read_text() == ">1;a\nA\n"
    assert (tmp_path / "leftover").read_text() == ">5;c\nG\n>7;d\nT\n"


@pytest.mark.parametrize(("amplicon_reads", "cut"), [(30, ""), (90, "--similarity=0.55\n")])
def test_only_a_large_group_of_one_template_is_trusted(tmp_path, amplicon_reads, cut):
    chance = random.Random(1)

    def bases(n):
        return "".join(chance.choices("ACGT", k=n))

    def misread(template):
        return "".join(chance.choice("ACGT") if chance.random() < 0.12 else base for base in template)

    amplicon, rare = bases(600), bases(600)
    other_strand = amplicon[::-1].translate(str.maketrans("ACGT", "TGCA"))
    strands = chance.choices("+-", k=amplicon_reads)
    reads = [(0, strand, misread(amplicon if strand == "+" else other_strand)) for strand in strands]
    reads += [(1, "+", bases(50) + "GATA" * 100 + bases(50)) for _ in range(40)]  # forty loci with one motif
    reads += [(2, "+", rare)] * 19
    (tmp_path / "sample").write_text("".join(f">{i};r\n{read}\n" for i, (_, _, read) in enumerate(reads)))
    write_table(tmp_path / "table", *(f"{i};r {group} 0;r {strand} 0.9" for i, (group, strand, _) in enumerate(reads)))
    (tmp_path / "summary").write_text("n\tsimilarity\n3\t0.55\n")
    chunks(tmp_path, "choose", "sample", "table", "summary", "trusted", "cut")
    assert ((tmp_path / "trusted").read_text(), (tmp_path / "cut").read_text()) == ("0\n", cut)


def test_merge_numbers_whole_groups_largest_first(tmp_path):
    write_table(tmp_path / "grouped", "1;a 0 1;a + 1", "2;b 0 1;a - 0.9", "4;a 1 4;a + 1", "10;e 2 10;e + 1")
    write_table(tmp_path / "one", "1;a 1 4;a + 0.1", "3;c;size=5 1 4;a - 0.8")
    write_table(tmp_path / "two", "9; -1 9; + 0.2")
    printed = chunks(tmp_path, "merge", "--min-size=2", "grouped", "one", "two")
    rows = ["a 1 a + 1", "b 1 a - 0.9", "c;size=5 0 a_2 - 0.8", "a_2 0 a_2 + 1", "9 -1 9 + 0.2", "e -1 e + 0"]
    assert printed.replace("\t", " ").splitlines()[1:] == rows


def test_merge_renames_ids_as_the_tools_do(tmp_path, binaries):
    ids = random.Random(1).choices(["a", "a_2", "a_4", "a_2_2", "a;size=3", "a_3;size=3", "b_1", "é;sample=x"], k=60)
    write_table(tmp_path / "grouped", *(f"{i};{name} -1 {i};{name} + 0" for i, name in enumerate(ids, 1)))
    printed = chunks(tmp_path, "merge", "--min-size=2", "grouped", "grouped")
    fasta = "".join(f">{name}\nA\n" for name in ids)
    matrix = subprocess.check_output([binaries / "wad-matrix", "--quiet"], input=fasta, text=True)
    assert [row.split("\t")[0] for row in printed.splitlines()[1:]] == matrix.splitlines()[0].split("\t")[1:]
