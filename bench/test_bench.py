"""That the harness measures what it says. Nothing here judges speed."""

import subprocess
import sys

import pytest

from bench.__main__ import ROOT, SECTIONS
from bench.grouping import Outcome, Reads, best_of
from bench.process import BenchError, Run, Runner
from bench.report import disturbance, geometric_mean, processor_ticks, speedup


@pytest.fixture
def runner(binaries, tmp_path):
    return Runner(binaries / "measure", tmp_path)


def test_a_peak_is_the_childs_own(runner):
    ballast = b"x" * 300_000_000
    child = [sys.executable, "-c", "b'x' * 100_000_000"]
    assert 100_000_000 < runner.run([child], limit=60).peak < len(ballast) / 2


def test_pipelines_run_side_by_side(runner):
    run = runner.run([["echo", "ab"], ["tr", "a", "b"]], [["echo", "c"]], limit=60)
    assert (runner.output(0).read_text(), runner.output(1).read_text(), len(run.peaks)) == ("bb\n", "c\n", 3)


def test_a_failure_upstream_is_not_a_time(runner):
    with pytest.raises(BenchError, match="broken"):
        runner.run([["sh", "-c", "echo broken >&2; exit 1"], ["cat"]], limit=60)


def test_a_stopped_peer_gives_a_lower_bound(runner):
    stopped = runner.run([["sleep", "600"]], limit=0.2)
    assert str(geometric_mean([speedup(Run(0.1), stopped), speedup(Run(1), Run(8))])) == "> 4.00×"


def test_time_that_the_host_withheld_is_reported(tmp_path):
    stat = tmp_path / "stat"
    stat.write_text("cpu  600 0 100 50 0 0 0 250 7 7\ncpu0 1 2 3\n")
    assert "25%" in disturbance(processor_ticks(tmp_path / "absent"), processor_ticks(stat))
    assert not disturbance((240, 0), processor_ticks(stat))


def test_a_peer_gets_its_best_run_in_spite_of_a_failure(tmp_path):
    def fails():
        raise BenchError("no k-mer could be extracted")

    reads = Reads(tmp_path, list("aabb"))
    near, split, right = (Outcome(Run(1), list(groups)) for groups in ("xxyz", "wxyz", "xxyy"))
    assert best_of([fails, lambda: near, lambda: split, lambda: right, lambda: near], reads) is right
    assert best_of([fails], reads) is None


@pytest.mark.full
def test_every_section_runs_without_real_data(binaries, tmp_path):
    flags = ["--scale=0.002", "--runs=1", f"--bin={binaries}", f"--data={tmp_path}", f"--plot={tmp_path}/speed.svg"]
    report = subprocess.check_output([sys.executable, "-m", "bench", "all", *flags], cwd=ROOT, text=True)
    assert report.count("\n|:-") == len(SECTIONS)
    assert "strseq (simulated)" in (tmp_path / "speed.svg").read_text()
