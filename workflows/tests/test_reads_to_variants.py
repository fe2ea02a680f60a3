"""method=variants, held to one run of wad-variants."""

import gzip
import shutil
import statistics
from collections import defaultdict
from pathlib import Path

import pytest

from bench.scoring import reverse_complement

TESTDATA = Path(__file__).resolve().parents[2] / "testdata"
V4 = "GTGYCAGCMGCCGCGGTAA,GGACTACNVGGGTWTCTAAT"


@pytest.fixture(autouse=True)
def tutorial(project):
    shutil.copytree(TESTDATA / "tutorial", project.home, dirs_exist_ok=True)


def calls(rows, *columns):
    return sorted(tuple(row[column] for column in ("sample", "sequence", *columns)) for row in rows)


def assert_one_run(project, arguments, *columns):
    single = project.table(f"wad-variants --quiet {arguments}")
    assert len(single) > 5
    assert calls(project.result("variants.tsv"), *columns) == calls(single, *columns)


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.quick
def test_a_folder_of_mates_gives_the_table_the_fasta_and_the_counts(project):
    for mate in "12":
        (project.home / "illumina" / f"blank_S5_L001_R{mate}_001.fastq.gz").write_bytes(gzip.compress(b""))
    printed = project.run(method="variants", reads="illumina", primers=V4)
    assert project.started() == ["blank", "gut1", "gut2", "gut3", "gut4"]
    assert "wad-variants: 5 samples" in printed and "blank: wad-variants: warning: " in printed

    project.shell("""mkdir merged; for s in gut1 gut2 gut3 gut4; do
        vsearch --fastq_mergepairs illumina/$s*R1* --reverse illumina/$s*R2* --fastqout merged/$s.fq 2> /dev/null
        done""")
    assert_one_run(project, f"--primers {V4} merged")
    rows = [row for row in project.result("variants.tsv") if row["status"] != "chimera"]
    counts = {row.pop("#OTU ID"): row for row in project.result("counts.tsv")}
    assert all(list(row) == project.started() and row["blank"] == "0" for row in counts.values())
    assert all(counts[row["id"]][row["sample"]] == row["reads"] for row in rows)
    fasta = (project.home / "results" / "variants.fa").read_text().split()
    assert dict(zip(fasta[::2], fasta[1::2], strict=True)) == {">" + row["id"]: row["sequence"] for row in rows}
    assert (project.home / "results" / "plots" / "gut3.pdf").read_bytes().startswith(b"%PDF")


def test_a_sample_that_fails_names_itself_and_is_redone_alone_as_is_a_new_one(project):
    (project.home / "names.csv").write_text("barcode,alias\nbarcode01,day's 1/x\nbarcode02,$HOME\n")
    config = {"method": "variants", "reads": "nanopore/fastq_pass/barcode*", "samples": "names.csv"}
    project.shell("mv nanopore/fastq_pass/barcode04 later")
    # The damage lies beyond what the listing reads.
    damaged = sorted((project.home / "nanopore/fastq_pass/barcode03").iterdir())[0]
    whole = damaged.read_bytes()
    damaged.write_bytes(whole * 10 + gzip.compress(b"@cut\nACGT\n+\nI\n"))
    done = project.attempt(**config)
    assert done.returncode != 0
    assert "sample barcode03" in done.stdout and damaged.name in done.stdout
    assert not (project.home / "results" / "variants.tsv").exists()

    damaged.write_bytes(whole)
    project.run(**config)
    assert project.started() == ["barcode03"]
    project.shell("mv later nanopore/fastq_pass/barcode04")
    project.run(**config)
    assert project.started() == ["barcode04"]
    assert list(project.result("counts.tsv")[0]) == ["#OTU ID", "day's 1/x", "$HOME", "barcode03", "barcode04"]
    single = project.table("wad-variants -q --samples names.csv nanopore/fastq_pass")
    assert agreement(project.result("variants.tsv"), single) == (1, 1)


def test_a_sheet_of_aligned_samples_is_divided_by_regions(project):
    (project.home / "family" / "sheet.csv").write_text("sample,bam\nkid,child.bam\nmum,mother.bam\n")
    project.run(
        method="variants", samples="family/sheet.csv", regions="family/repeats.bed", shards=2, merge_flags="--hash-ids"
    )
    assert project.started() == ["kid.1-of-2", "kid.2-of-2", "mum.1-of-2", "mum.2-of-2"]
    assert names_in(project.home / "results" / "plots") == [f"{job}.pdf" for job in project.started()]
    flags = "--hash-ids --samples family/sheet.csv --regions family/repeats.bed"
    assert_one_run(project, f"{flags} family/child.bam family/mother.bam", "id", "group")


def test_mates_that_do_not_overlap_or_do_not_match_are_told_of(project):
    (project.home / "primers.fa").write_text(">f\n{}\n>r\n{}\n".format(*V4.split(",")))
    config = {"method": "variants", "reads": "illumina/gut1*", "primers": "primers.fa"}
    assert "gut1: vsearch: warning: only 0 of the " in project.run(**config, mates_flags="--fastq_minovlen 500")
    project.shell("cat illumina/gut2*R2* >> illumina/gut1_S1_L001_R2_001.fastq.gz")
    done = project.attempt(**config)
    assert done.returncode != 0
    assert "sample gut1" in done.stdout and "More reverse reads than forward" in done.stdout


def test_a_pool_is_refused(project):
    done = project.attempt(method="variants", reads=TESTDATA / "cases/runs/dorado_calls.bam")
    assert done.returncode != 0 and "holds several samples" in done.stdout
    assert project.started() == []


def agreement(ours, single, ends=0):
    """The shares of our ok calls that the single run has, and the reverse, but for so many bases at the ends."""

    def found(rows, among):
        sequences = defaultdict(list)
        for row in among:
            sequences[row["sample"]].append(row["sequence"])
            if ends:  # which also decide the strand that is shown
                sequences[row["sample"]].append(reverse_complement(row["sequence"]))
        sure = [(row["sample"], row["sequence"]) for row in rows if row["status"] == "ok"]
        if ends:
            return statistics.mean(any(s[ends:-ends] in other for other in sequences[name]) for name, s in sure)
        return statistics.mean(s in sequences[name] for name, s in sure)

    return found(ours, single), found(single, ours)


ILLUMINA = "--kind community --loci 20 --samples 96 --reads 96000"
NANOPORE = "--kind deep --reads 48000"  # whose ends are ragged


@pytest.mark.parametrize(
    ("project", "where", "run"),
    [
        ("snakemake", "locally", NANOPORE),
        ("snakemake", "on SLURM", ILLUMINA),
        ("nextflow", "locally", ILLUMINA),
        ("nextflow", "on SLURM", ILLUMINA),
    ],
    indirect=["project"],
)
def test_96_barcodes_with_one_job_killed(project, where, run):
    options = project.on_slurm() if where == "on SLURM" else []
    lines = project.shell(f"simulate {run} --format fastq").splitlines()
    barcodes = defaultdict(list)
    for at in range(0, len(lines), 4):
        barcodes[f"barcode{96 * at // len(lines) + 1:02}"] += [lines[at].partition(";")[0], *lines[at + 1 : at + 4]]
    for barcode, reads in barcodes.items():
        (folder := project.home / "fastq_pass" / barcode).mkdir(parents=True)
        (folder / f"FAX00001_pass_{barcode}_0a1b2c3d_7c1e52d9_0.fastq").write_text("\n".join(reads) + "\n")
    config = {"method": "variants", "reads": "fastq_pass"}

    (project.home / "victim").write_text("barcode90")
    done = project.attempt(*options, **config)
    assert done.returncode != 0 and "sample barcode90" in done.stdout
    finished = set(project.started()) - {"barcode90"}
    (project.home / "victim").unlink()
    project.run(*options, **config)
    assert project.started() == sorted(barcodes.keys() - finished)
    assert len(project.started()) <= 7

    assert list(project.result("counts.tsv")[0])[1:] == list(barcodes)
    single = project.table("wad-variants -q fastq_pass")
    shares = agreement(project.result("variants.tsv"), single, ends=25 if run == NANOPORE else 0)
    print(f"the shares of ok calls that agree: {shares}")
    assert min(shares) >= 0.98
