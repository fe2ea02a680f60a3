"""What every section needs: the sets, our tools and the peers, each measured once."""

import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .datasets import Dataset, Datasets
from .process import BenchError, Command, Run, Runner, median_run

# For our own tools, and for the peers of the sections pipeline and variant_runs.
LONG_LIMIT = 1800.0

ROOT = Path(__file__).resolve().parent.parent
RELEASE, RELEASE_COMMIT = "0.2.0", "f921612"


@dataclass(frozen=True)
class PeerRun:
    run: Run
    digest: str | None  # of its distances; None if it was stopped


@dataclass
class Harness:
    runner: Runner
    data: Datasets
    tools: Path
    threads: int
    runs: int
    peer_limit: float
    plot: Path
    _matrices: dict[tuple[Dataset, tuple[str, ...]], Run] = field(default_factory=dict)
    _peers: dict[tuple[Dataset, str, str], PeerRun] = field(default_factory=dict)

    def tool(self, name: str, *arguments: str | Path, threads: int | None = None) -> Command:
        return [self.tools / name, "--threads", str(threads or self.threads), *arguments]

    def released(self, name: str, *arguments: str | Path) -> Command | None:
        """`tool` of the last release. It is None in a shallow clone or an archive, which lacks the commit."""
        source = self.runner.scratch / "release"
        if not source.exists():
            archive = subprocess.run(["git", "archive", RELEASE_COMMIT], cwd=ROOT, capture_output=True, check=False)
            if archive.returncode:
                return None
            source.mkdir()
            subprocess.run(["tar", "-x"], input=archive.stdout, cwd=source, check=True)
        subprocess.run(["go", "build", "-buildvcs=false", f"./cmd/{name}"], cwd=source, check=True)
        return [source / name, "--threads", str(self.threads), *arguments]

    def time(self, *pipeline: Command) -> Run:
        """Time a pipeline of our tools. Its output stays in `runner.output()`."""
        return self.time_together(list(pipeline))

    def time_together(self, *pipelines: list[Command]) -> Run:
        run = median_run(lambda: self.runner.run(*pipelines, limit=LONG_LIMIT), self.runs)
        if run.stopped:
            raise BenchError(f"stopped after {LONG_LIMIT:.0f} s: {pipelines}")
        return run

    def npy(self, dataset: Dataset, *flags: str, threads: int | None = None) -> Command:
        return self.tool("wad-matrix", "--format", "npy", *flags, dataset.path, threads=threads)

    def matrix(self, dataset: Dataset, *flags: str) -> Run:
        """Time `wad-matrix --format npy`, and check that it wrote a distance for every pair."""
        if (dataset, flags) not in self._matrices:
            self._matrices[dataset, flags] = self.time(self.npy(dataset, *flags))
            if len(self.distances()) != dataset.pairs:
                raise BenchError(f"{dataset.name}: wad-matrix did not write {dataset.pairs} distances")
        return self._matrices[dataset, flags]

    def distances(self) -> NDArray[np.float64]:
        """The npy output of the last run."""
        return np.asarray(np.load(self.runner.output(), mmap_mode="r"))

    def peer(self, name: str, dataset: Dataset, metric: str = "levenshtein", limit: float | None = None) -> PeerRun:
        """Time a function of bench.peers."""
        if (dataset, name, metric) in self._peers:
            return self._peers[dataset, name, metric]
        lines = self.runner.scratch / "lines"
        lines.write_text("".join(f"{sequence}\n" for sequence in dataset.sequences))
        command: Command = [sys.executable, "-m", "bench.peers", name, metric, str(self.threads), lines]

        def once() -> Run:
            run = self.runner.run([command], limit=limit or self.peer_limit)
            return run if run.stopped else Run(float(self.runner.output().read_text().split()[0]), run.peaks)

        run = median_run(once, self.runs)
        result = PeerRun(run, None if run.stopped else self.runner.output().read_text().split()[1])
        self._peers[dataset, name, metric] = result
        return result

    def both_peers(self, dataset: Dataset) -> tuple[Run, Run]:
        """Time the Levenshtein matrices of RapidFuzz and StringZilla, which must be equal."""
        rapidfuzz, stringzilla = self.peer("cdist", dataset), self.peer("stringzilla", dataset)
        if len({rapidfuzz.digest, stringzilla.digest} - {None}) > 1:
            raise BenchError(f"{dataset.name}: RapidFuzz and StringZilla disagree")
        return rapidfuzz.run, stringzilla.run

    def faster_peer(self, dataset: Dataset) -> Run:
        return min(self.both_peers(dataset), key=lambda run: run.seconds)
