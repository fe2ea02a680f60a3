"""Times whole processes and takes their peak memory."""

import os
import shutil
import signal
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]

ENOUGH_SECONDS = 3.0


class BenchError(Exception):
    """A program failed or gave a wrong answer."""


@dataclass(frozen=True)
class Run:
    """What a command cost. One that was stopped has only its limit, as `seconds`."""

    seconds: float
    peaks: tuple[int, ...] = ()  # bytes, for each process
    stopped: bool = False

    @property
    def peak(self) -> int:
        return sum(self.peaks)


def median_run(once: Callable[[], Run], max_runs: int) -> Run:
    """Repeat a short run, and return the median time with the highest peaks."""
    runs = [once()]
    while len(runs) < max_runs and sum(run.seconds for run in runs) < ENOUGH_SECONDS and not runs[-1].stopped:
        runs.append(once())
    if runs[-1].stopped:
        return runs[-1]
    return Run(statistics.median(run.seconds for run in runs), max(runs, key=lambda run: run.peak).peaks)


@dataclass(frozen=True)
class Runner:
    """Runs commands under bench/measure, with their output going to files in `scratch`."""

    measure: Path
    scratch: Path

    def output(self, pipeline: int = 0) -> Path:
        """The file that holds what a pipeline of the last run printed."""
        return self.scratch / f"output{pipeline}"

    def fresh_folder(self) -> Path:
        """An empty folder for a peer's files. It replaces the last one."""
        shutil.rmtree(folder := self.scratch / "peer", ignore_errors=True)
        folder.mkdir()
        return folder

    def run(self, *pipelines: Sequence[Command], limit: float) -> Run:
        """Run pipelines side by side, from the first start to the last end."""
        with ExitStack() as stack:
            reports = Path(stack.enter_context(tempfile.TemporaryDirectory(dir=self.scratch)))
            messages = stack.enter_context((reports / "messages").open("ab"))
            processes: list[subprocess.Popen[bytes]] = []
            stack.callback(_stop, processes)
            for number, pipeline in enumerate(pipelines):
                self.output(number).unlink(missing_ok=True)
                output = stack.enter_context(self.output(number).open("wb"))
                upstream = None
                for stage, command in enumerate(pipeline, 1):
                    process = subprocess.Popen(
                        [self.measure, reports / str(len(processes)), *command],
                        stdin=upstream or subprocess.DEVNULL,
                        stdout=output if stage == len(pipeline) else subprocess.PIPE,
                        stderr=messages,
                        start_new_session=True,
                    )
                    processes.append(process)
                    if upstream:
                        upstream.close()
                    upstream = process.stdout

            deadline = time.monotonic() + limit
            try:
                codes = [process.wait(deadline - time.monotonic()) for process in processes]
            except subprocess.TimeoutExpired:
                return Run(limit, stopped=True)
            if any(codes):
                raise BenchError((reports / "messages").read_text().strip())
            rows = [map(int, (reports / str(i)).read_text().split()) for i in range(len(processes))]
            starts, ends, peaks = zip(*rows, strict=True)
            return Run((max(ends) - min(starts)) / 1e9, peaks)


def _stop(processes: Sequence[subprocess.Popen[bytes]]) -> None:
    for process in processes:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()
