"""method=cluster, held to the dense pipeline."""

import gzip

import pytest
from sklearn.metrics import adjusted_rand_score


def assignments(rows):
    """The columns that a list shares with the dense matrix: its medoids may differ."""
    return [(row["id"], row["cluster"], row["role"]) for row in rows]


def assert_dense(project, matrix="reads.fa", cluster=None):
    """Compares with the dense pipeline, by default at the settings that the workflow reports."""
    if cluster is None:
        (summary,) = project.result("summary.tsv")
        cluster = f"--eps {summary['eps']} --min-samples {summary['min_samples']}"
    dense = project.table(f"wad-matrix {matrix} | wad-cluster {cluster}")
    assert len({row["cluster"] for row in dense}) > 2
    assert assignments(project.result("clusters.tsv")) == assignments(dense)


def ari(project):
    rows = project.result("clusters.tsv")
    return adjusted_rand_score([row["id"].split("_")[0] for row in rows], [row["cluster"] for row in rows])


def test_settings_from_a_sample_find_the_loci(project):
    # Sorted, so that a sample from the head of the file would miss loci. With eps unscaled, loci merge.
    project.shell("simulate --reads 6000 --loci 20 --seed 2 --sort locus > reads.fa")
    printed = project.run(reads="reads.fa", sample_size=1000, shards=3)
    assert project.started() == ["1/3", "2/3", "3/3"]
    assert_dense(project)
    assert ari(project) > 0.99
    assert "6000 records" in printed

    project.run(reads="reads.fa", sample_size=1000, shards=3, eps_scale=1)
    assert ari(project) < 0.99


@pytest.mark.quick
def test_few_reads_in_two_formats_are_tuned_as_in_the_plain_pipeline(project):
    project.shell("head -n 200 reads.fa > 'part 1.fa'")
    rest = (project.home / "reads.fa").read_text().split()[200:]
    fastq = "".join(f"@{name[1:]}\n{s}\n+\n{'I' * len(s)}\n" for name, s in zip(rest[::2], rest[1::2], strict=True))
    (project.home / "part 2.fq.gz").write_bytes(gzip.compress(fastq.encode()))
    reads = ["part 1.fa", "part 2.fq.gz"] if project.engine == "snakemake" else "part*"
    project.run(reads=reads, shards=2, matrix_flags="--counts sqrt", min_samples=4)
    assert_dense(project, "--counts sqrt reads.fa", "--min-samples 4")
    plain = project.table("wad-matrix --counts sqrt reads.fa | wad-cluster --min-samples 4 --summary - -o /dev/null")
    assert project.result("summary.tsv")[0]["eps"] == plain[0]["eps"]


def test_a_changed_setting_redoes_what_depends_on_it(project):
    project.run(reads="reads.fa", shards=2, eps=0.1)
    assert_dense(project, cluster="--eps 0.1")

    project.run(reads="reads.fa", shards=2, eps=0.1, min_samples=10)
    assert project.started() == []
    assert_dense(project, cluster="--eps 0.1 --min-samples 10")

    project.run(reads="reads.fa", shards=2, eps=0.2, min_samples=10)
    assert project.started() == ["1/2", "2/2"]
    assert_dense(project, cluster="--eps 0.2 --min-samples 10")


def test_a_killed_shard_is_redone_alone(project):
    config = {"reads": "reads.fa", "shards": 3, "eps": 0.15}
    (project.home / "victim").write_text("2/3")
    assert project.attempt(**config).returncode != 0
    assert not (project.home / "results" / "clusters.tsv").exists()

    (project.home / "victim").unlink()
    project.run(**config)
    assert project.started() == ["2/3"]
    assert_dense(project)


def test_an_empty_file_gives_an_empty_table(project):
    (project.home / "reads.fa").write_text("")
    project.run(reads="reads.fa", shards=1)
    assert project.result("clusters.tsv") == []


def test_a_cut_file_gives_no_clusters(project):
    project.shell("gzip < reads.fa | head -c 2000 > cut.fa.gz")
    assert project.attempt(reads="cut.fa.gz", shards=1).returncode != 0
    assert not (project.home / "results" / "clusters.tsv").exists()


@pytest.mark.parametrize(
    ("config", "cause"),
    [
        ({"shards": 2}, "no reads"),
        ({"reads": "reads.fa", "shards": 0}, "shards"),
        ({"reads": "reads.fa", "min_sample": 3}, "min_sample"),
        ({"reads": "reads.fa", "method": "group", "eps": 0.1}, "eps is only for method=cluster"),
        ({"reads": "reads.fa", "input_flags": "-q"}, "input_flags is only for method=group or variants"),
    ],
)
def test_bad_settings_are_refused(project, config, cause):
    done = project.attempt(**config)
    assert done.returncode != 0
    assert cause in done.stdout
    assert project.started() == []


@pytest.mark.parametrize("project", ["nextflow"], indirect=True)
def test_stubs_make_every_output_and_report_versions(project):
    project.run("-stub-run", reads="reads.fa", shards=2)
    assert project.started() == []
    assert project.result("clusters.tsv") == []
    rows = [line.split("\t") for line in (project.home / "results" / "versions.tsv").read_text().splitlines()]
    wad, seqkit = project.shell("wad-matrix --version").strip(), project.shell("seqkit version").split(" v")[1].strip()
    assert {process.split(":")[-1]: version for process, _, version in rows} == {
        "SAMPLE_READS": seqkit,
        "WAD_TUNE": wad,
        "WAD_MATRIX": wad,
        "WAD_CLUSTER": wad,
    }


def test_slurm_runs_the_jobs(project):
    options, before = project.on_slurm(), project.slurm_jobs("completed")
    project.run(*options, reads="reads.fa", sample_size=100, shards=3)
    assert project.slurm_jobs("completed") - before >= 6
    assert_dense(project)
