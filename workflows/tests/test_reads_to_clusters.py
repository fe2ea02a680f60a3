"""The Snakemake and Nextflow workflows, run for real and held to the dense pipeline.

The Nextflow tests need `nextflow` on PATH (see install-nextflow), and the SLURM tests run only
under with-slurm, so that they never submit to a real cluster.
"""

import csv
import gzip
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from sklearn.metrics import adjusted_rand_score

WORKFLOWS = Path(__file__).resolve().parents[1]
ENGINES = ["snakemake", "nextflow"]

# Stands before the real wad-matrix. It notes each shard, and kills the one named in the file
# `victim` while that is at work: the real one waits for the rest of its input, its output open.
SPY = """#!/bin/sh
shard=$(echo "$*" | sed -n 's/.*--shard \\([^ ]*\\).*/\\1/p')
[ -z "$shard" ] || echo "$shard" >> "{home}/started"
if [ -n "$shard" ] && [ "$shard" = "$(cat "{home}/victim" 2> /dev/null)" ]; then
    sleep 2 | timeout -s KILL 1 "{real}" "$@" -
    exit
fi
exec "{real}" "$@"
"""


def require(program):
    if not shutil.which(program):
        (pytest.fail if os.getenv("WAD_REQUIRE_PEERS") else pytest.skip)(f"{program} is not installed")


def table(text):
    return list(csv.DictReader(text.splitlines(), delimiter="\t"))


def assignments(rows):
    """The columns that a list shares with the dense matrix: its medoids may differ."""
    return [(row["id"], row["cluster"], row["role"]) for row in rows]


class Project:
    """A user's directory, and an engine to run the workflow in it."""

    def __init__(self, engine, home, binaries):
        self.engine, self.home, self.binaries = engine, home, binaries
        spy = home / "bin" / "wad-matrix"
        spy.parent.mkdir()
        spy.write_text(SPY.format(home=home, real=binaries / "wad-matrix"))
        spy.chmod(0o755)
        self.env = os.environ | {"PATH": os.pathsep.join([str(spy.parent), str(binaries), os.environ["PATH"]])}

    def shell(self, command):
        return subprocess.check_output(command, shell=True, cwd=self.home, env=self.env, text=True)

    def attempt(self, *options, **config):
        (self.home / "started").write_text("")
        if self.engine == "snakemake":
            command = [sys.executable, "-m", "snakemake", "-s", WORKFLOWS / "snakemake" / "Snakefile"]
            command += ["--scheduler=greedy", *(options or ["--cores=2"])]
            command += ["--config", *(f"{key}={value}" for key, value in config.items())]
        else:
            command = ["nextflow", "run", WORKFLOWS / "nextflow", "-resume", "-ansi-log", "false", *options]
            command += [f"--{key}={value}" for key, value in config.items()]
        return subprocess.run(
            command, cwd=self.home, env=self.env, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )

    def run(self, *options, **config):
        done = self.attempt(*options, **config)
        assert done.returncode == 0, done.stdout
        return done.stdout

    def started(self):
        """The shards that the last run started."""
        return sorted((self.home / "started").read_text().split())

    def result(self, name):
        return table((self.home / "results" / name).read_text())

    def assert_dense(self, matrix="reads.fa", cluster=None):
        """Compares with the dense pipeline, by default at the settings that the workflow reports."""
        if cluster is None:
            (summary,) = self.result("summary.tsv")
            cluster = f"--eps {summary['eps']} --min-samples {summary['min_samples']}"
        dense = table(self.shell(f"wad-matrix {matrix} | wad-cluster {cluster}"))
        assert len({row["cluster"] for row in dense}) > 2
        assert assignments(self.result("clusters.tsv")) == assignments(dense)

    def ari(self):
        rows = self.result("clusters.tsv")
        return adjusted_rand_score([row["id"].split("_")[0] for row in rows], [row["cluster"] for row in rows])


@pytest.fixture(params=ENGINES)
def project(request, tmp_path_factory, binaries):
    require("seqkit")
    if request.param == "nextflow":
        require("nextflow")
    project = Project(request.param, tmp_path_factory.mktemp("with a blank"), binaries)
    project.shell("simulate --reads 300 --loci 6 --distinct 200 > reads.fa")
    return project


def test_settings_from_a_sample_find_the_loci(project):
    # Sorted, so that a sample from the head of the file would miss loci. With eps unscaled, loci merge.
    project.shell("simulate --reads 6000 --loci 20 --seed 2 --sort locus > reads.fa")
    printed = project.run(reads="reads.fa", sample_size=1000, shards=3)
    assert project.started() == ["1/3", "2/3", "3/3"]
    project.assert_dense()
    assert project.ari() > 0.99
    assert "6000 records" in printed

    project.run(reads="reads.fa", sample_size=1000, shards=3, eps_scale=1)
    assert project.ari() < 0.99


def test_few_reads_in_two_formats_are_tuned_as_in_the_plain_pipeline(project):
    project.shell("head -n 200 reads.fa > 'part 1.fa'")
    rest = (project.home / "reads.fa").read_text().split()[200:]
    fastq = "".join(f"@{name[1:]}\n{s}\n+\n{'I' * len(s)}\n" for name, s in zip(rest[::2], rest[1::2], strict=True))
    (project.home / "part 2.fq.gz").write_bytes(gzip.compress(fastq.encode()))
    reads = ["part 1.fa", "part 2.fq.gz"] if project.engine == "snakemake" else "part*"
    project.run(reads=reads, shards=2, matrix_flags="--counts sqrt", min_samples=4)
    project.assert_dense("--counts sqrt reads.fa", "--min-samples 4")
    plain = project.shell("wad-matrix --counts sqrt reads.fa | wad-cluster --min-samples 4 --summary - -o /dev/null")
    assert project.result("summary.tsv")[0]["eps"] == table(plain)[0]["eps"]


def test_a_changed_setting_redoes_what_depends_on_it(project):
    project.run(reads="reads.fa", shards=2, eps=0.1)
    project.assert_dense(cluster="--eps 0.1")

    project.run(reads="reads.fa", shards=2, eps=0.1, min_samples=10)
    assert project.started() == []
    project.assert_dense(cluster="--eps 0.1 --min-samples 10")

    project.run(reads="reads.fa", shards=2, eps=0.2, min_samples=10)
    assert project.started() == ["1/2", "2/2"]
    project.assert_dense(cluster="--eps 0.2 --min-samples 10")


def test_a_killed_shard_is_redone_alone(project):
    config = {"reads": "reads.fa", "shards": 3, "eps": 0.15}
    (project.home / "victim").write_text("2/3")
    assert project.attempt(**config).returncode != 0
    assert not (project.home / "results" / "clusters.tsv").exists()

    (project.home / "victim").unlink()
    project.run(**config)
    assert project.started() == ["2/3"]
    project.assert_dense()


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


@pytest.mark.skipif(not os.getenv("WAD_TEST_SLURM"), reason="not under with-slurm")
def test_slurm_runs_the_jobs(project):
    def completed():
        return len(project.shell("squeue --noheader --states=completed --format=%i").split())

    options = ["-profile", "slurm"]
    if project.engine == "snakemake":
        options = ["--profile", WORKFLOWS / "snakemake" / "profiles" / "slurm"]
        # This cluster keeps no accounts, so sacct cannot answer.
        options += ["--slurm-status-command=squeue", "--slurm-init-seconds-before-status-checks=2"]
    before = completed()
    project.run(*options, reads="reads.fa", sample_size=100, shards=3)
    assert completed() - before >= 6
    project.assert_dense()
