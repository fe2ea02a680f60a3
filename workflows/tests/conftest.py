"""Runs the Snakemake and Nextflow workflows for real.

The Nextflow tests need `nextflow` on PATH (see install-nextflow), and the SLURM tests run only
under with-slurm, so that they never submit to a real cluster.
"""

import csv
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

WORKFLOWS = Path(__file__).resolve().parents[1]
ENGINES = ["snakemake", "nextflow"]

# For each tool, a sed command that finds the name of a parallel job in its arguments.
JOBS = {
    "wad-matrix": r"s/.*--shard \([^ ]*\).*/\1/p",
    "wad-variants": r"s/.*--out \(.*\/\)\{0,1\}\([^ ]*\)\.tsv -- .*/\2/p",
    "wad-group": r"s/.*--ref .*[^0-9]\([0-9]*-of-[0-9]*[.a-z]*\)\.fa$/\1/p",
}

# Stands before a real tool, and notes each parallel job. It kills the one named in the file
# `victim` while that is at work: the real one waits for the rest of its input, its output open.
# The one named in `lost` vanishes once, with no exit code, as if with its node.
SPY = """#!/bin/sh
job=$(echo "$*" | sed -n '{job}')
[ -n "$job" ] || exec "{real}" "$@"
echo "$job" >> "{home}/started"
if [ "$job" = "$(cat "{home}/victim" 2> /dev/null)" ]; then
    sleep 2 | timeout -s KILL 1 "{real}" "$@" -
    exit
fi
if [ "$job" = "$(cat "{home}/lost" 2> /dev/null)" ]; then
    rm "{home}/lost"
    ln -sf nowhere/.exitcode .exitcode # or Nextflow's wrapper would write one as it died
    scancel --signal=KILL --full "${{SLURM_JOB_ID:?}}"
    sleep 60
fi
exec "{real}" "$@"
"""


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """An engine takes seconds to start, so .ci/run keeps one run of each method in each."""
    for item in items:
        if "project" in item.fixturenames and not item.get_closest_marker("quick"):
            item.add_marker(pytest.mark.full)


def require(program):
    if not shutil.which(program):
        (pytest.fail if os.getenv("WAD_REQUIRE_PEERS") else pytest.skip)(f"{program} is not installed")


def table(text):
    return list(csv.DictReader(text.splitlines(), delimiter="\t"))


class Project:
    """A user's directory, and an engine to run the workflow in it."""

    def __init__(self, engine, home, binaries):
        self.engine, self.home, self.binaries = engine, home, binaries
        (home / "bin").mkdir()
        for tool, job in JOBS.items():
            spy = home / "bin" / tool
            spy.write_text(SPY.format(home=home, real=binaries / tool, job=job))
            spy.chmod(0o755)
        self.env = os.environ | {"PATH": os.pathsep.join([str(home / "bin"), str(binaries), os.environ["PATH"]])}

    def shell(self, command):
        return subprocess.check_output(command, shell=True, cwd=self.home, env=self.env, text=True)

    def table(self, command):
        return table(self.shell(command))

    def attempt(self, *options, **config):
        (self.home / "started").write_text("")
        if self.engine == "snakemake":
            command = [sys.executable, "-m", "snakemake", "-s", WORKFLOWS / "snakemake" / "Snakefile"]
            command += ["--scheduler=greedy", *(options or ["--cores=2"])]
            command += ["--config", *(f"{key}={value}" for key, value in config.items())]
        else:
            command = ["nextflow", "run", WORKFLOWS / "nextflow", "-resume", "-ansi-log", "false", *options]
            command += [f"--{key}={value}" for key, value in config.items()]
        # An engine that loses sight of a job waits for ever.
        output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        return subprocess.run(command, cwd=self.home, env=self.env, text=True, timeout=1200, **output)

    def run(self, *options, **config):
        done = self.attempt(*options, **config)
        assert done.returncode == 0, done.stdout
        return done.stdout

    def started(self):
        """The parallel jobs that the last run started."""
        return sorted((self.home / "started").read_text().split())

    def result(self, name):
        return table((self.home / "results" / name).read_text())

    def on_slurm(self):
        """The options that send the jobs to the cluster of with-slurm."""
        if not os.getenv("WAD_TEST_SLURM"):
            pytest.skip("not under with-slurm")
        if self.engine == "nextflow":
            # It would wait some minutes for the exit code of a job that is gone.
            (self.home / "hasty.config").write_text("executor { exitReadTimeout = '3s'; queueStatInterval = '2s' }")
            return ["-profile", "slurm", "-c", "hasty.config"]
        # This cluster keeps no accounts, so sacct cannot answer.
        profile = ["--profile", WORKFLOWS / "snakemake" / "profiles" / "slurm"]
        return [*profile, "--slurm-status-command=squeue", "--slurm-init-seconds-before-status-checks=2"]

    def slurm_jobs(self, state):
        return len(self.shell(f"squeue --noheader --states={state} --format=%i").split())


@pytest.fixture(params=ENGINES)
def project(request, tmp_path_factory, binaries):
    require("seqkit")
    require("vsearch")
    if request.param == "nextflow":
        require("nextflow")
    project = Project(request.param, tmp_path_factory.mktemp("with a blank"), binaries)
    project.shell("simulate --reads 300 --loci 6 --distinct 200 > reads.fa")
    return project
