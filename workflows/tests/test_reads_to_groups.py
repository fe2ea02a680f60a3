"""method=group, held to one run of wad-group."""

from collections import Counter

import pytest
from sklearn.metrics import adjusted_rand_score

DEEP = "simulate --kind deep --reads 1500"
WIDE = "simulate --kind wide --reads 2000"


def classes(rows):
    """Each noise read is a class of its own."""
    return [row["cluster"] if row["cluster"] != "-1" else f"noise{i}" for i, row in enumerate(rows)]


def assert_one_run(project, reads="reads.fa"):
    ours, single = project.result("groups.tsv"), project.table(f"wad-group --quiet {reads}")
    assert [row["id"] for row in ours] == [row["id"] for row in single]
    assert adjusted_rand_score(classes(single), classes(ours)) >= 0.99
    sizes = Counter(int(row["cluster"]) for row in ours if row["cluster"] != "-1")
    assert len(sizes) > 5
    assert [sizes[number] for number in range(len(sizes))] == sorted(sizes.values(), reverse=True)
    # Whichever reads the medoids are, two reads of a group are on one strand in both tables or in neither.
    turns = {(a["cluster"], b["cluster"], a["strand"] == b["strand"]) for a, b in zip(ours, single, strict=True)}
    assert not any((a, b, not same) in turns for a, b, same in turns if "-1" not in (a, b))


def test_samples_give_one_table_and_a_killed_chunk_is_redone_alone(project):
    # The samples differ only in their folders, and share their reads' names.
    project.shell(f"""{DEEP} | awk '/^>/ {{ $0 = ">r" n++ % 750 }} 1' > all.fa; mkdir "day 1" "day's 2" """)
    project.shell("""head -n 1500 all.fa | gzip > "day 1/r.fa.gz"; tail -n 1500 all.fa > "day's 2/r.fa" """)
    reads = "day*/r.*" if project.engine == "nextflow" else ["day 1/r.fa.gz", "day's 2/r.fa"]
    config = {"method": "group", "reads": reads, "shards": 2, "sample_size": 400}
    (project.home / "victim").write_text("2-of-2")
    assert project.attempt(**config).returncode != 0
    assert not (project.home / "results" / "groups.tsv").exists()

    (project.home / "victim").unlink()
    printed = project.run(**config)
    assert "the whole run: 1500 reads" in printed
    assert "(tuned on the sample)" in printed and "(fixed)" not in printed
    assert project.started() == ["1-of-2.close", "2-of-2", "2-of-2.close"]
    assert_one_run(project, "day*/r.*")
    assert sum(path.read_text().count(">") for path in project.home.rglob("*.close.fa") if not path.is_symlink()) > 500
    counts = project.result("counts.tsv")
    assert [sum(int(row[sample]) for row in counts) for sample in ("day 1/r", "day's 2/r")] == [750, 750]
    assert (project.home / "results" / "medoids.fa").read_text() == project.shell(
        "wad-extract day*/r.* < results/groups.tsv"
    )


@pytest.mark.parametrize("project", ["snakemake"], indirect=True)
def test_a_sample_with_few_reads_of_each_locus_does_no_harm(project):
    project.shell(f"{WIDE} > reads.fa")
    project.run(method="group", reads="reads.fa", shards=2, sample_size=100)
    assert_one_run(project)


@pytest.mark.quick
def test_flags_reach_their_steps(project):
    project.shell("simulate --reads 200 > reads.fa")  # each id ends in _N
    printed = project.run(
        method="group", reads="reads.fa", shards=1, sample_size=50,
        min_size=4000, input_flags="--size-suffix", group_flags="--similarity 0.50",
    )  # fmt: skip
    assert "similarity 0.5 (fixed)" in printed
    single = "wad-group --size-suffix --similarity 0.5 --min-size 4000 reads.fa"
    counts = project.table(f"{single} | wad-extract --size-suffix --counts reads.fa")
    assert project.result("counts.tsv") == counts
    assert len(counts) > 1 and counts[-1]["cluster"] == "-1"


@pytest.mark.parametrize("project", ["snakemake"], indirect=True)
def test_no_reads_give_empty_results(project):
    (project.home / "reads.fa").write_text("")
    project.run(method="group", reads="reads.fa", shards=1)
    assert project.result("groups.tsv") == project.result("counts.tsv") == []


def test_slurm_runs_the_jobs_and_retries_one_that_is_lost(project):
    options, before = project.on_slurm(), project.slurm_jobs("completed")
    project.shell(f"{DEEP} > reads.fa")
    (project.home / "lost").write_text("2-of-2")
    project.run(*options, method="group", reads="reads.fa", shards=2, sample_size=400)
    assert project.started() == ["1-of-2", "1-of-2.close", "2-of-2", "2-of-2", "2-of-2.close"]
    assert project.slurm_jobs("completed") - before >= 9
    assert_one_run(project)
