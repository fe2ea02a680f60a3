"""Prints results as Markdown."""

import os
import platform
import re
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from tabulate import tabulate

from .process import Run

MOST_WITHHELD = 0.03

Row = Mapping[str, object]


@dataclass(frozen=True)
class Speedup:
    """A peer's time over ours. It is only a lower bound if the peer was stopped."""

    factor: float
    lower_bound: bool

    def __str__(self) -> str:
        return f"{'> ' if self.lower_bound else ''}{figure(self.factor)}×"


def speedup(ours: Run, peer: Run) -> Speedup:
    return Speedup(peer.seconds / ours.seconds, peer.stopped)


def geometric_mean(speedups: Sequence[Speedup]) -> Speedup:
    return Speedup(statistics.geometric_mean(s.factor for s in speedups), any(s.lower_bound for s in speedups))


def figure(value: float) -> str:
    """Three significant digits, or every digit of a larger whole part."""
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def seconds(run: Run) -> str:
    return f"stopped at {run.seconds:g} s" if run.stopped else f"{figure(run.seconds)} s"


def megabytes(size: int) -> str:
    return f"{figure(size / 1e6)} MB" if size else ""


def table(rows: Sequence[Row]) -> str:
    """Lay out rows under the keys of the first."""
    names = list(rows[0])
    cells = [
        [f"{cell:,}" if isinstance(cell := row.get(name, ""), int) else str(cell) for name in names] for row in rows
    ]
    alignment = ["left"] + ["right"] * (len(names) - 1)
    return str(tabulate(cells, names, tablefmt="pipe", disable_numparse=True, colalign=alignment))


def hardware(threads: int) -> str:
    cpuinfo = Path("/proc/cpuinfo")
    details = cpuinfo.read_text() if cpuinfo.exists() else ""
    model = re.search(r"model name\s*: (.*)", details)
    processor = [model[1] if model else platform.processor(), platform.machine()]
    processor += [name for flag, name in (("avx2", "AVX2"), ("avx512f", "AVX-512")) if flag in details.split()]
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return (
        f"{', '.join(filter(None, processor))}; {threads} threads; {memory / 1e9:.0f} GB; {platform.system()}. "
        f"RapidFuzz {version('rapidfuzz')}, StringZilla {version('stringzillas-cpus')}."
    )


def processor_ticks(stat: Path = Path("/proc/stat")) -> tuple[int, int]:
    """The time that the host of a virtual machine has withheld, and all time. Only Linux tells them."""
    ticks = [int(n) for n in stat.read_text().split()[1:9]] if stat.exists() else [0]
    return ticks[-1], sum(ticks)


def disturbance(before: tuple[int, int], after: tuple[int, int]) -> str:
    """A warning for a table whose times cannot be trusted, or else nothing."""
    share = (after[0] - before[0]) / max(after[1] - before[1], 1)
    if share <= MOST_WITHHELD:
        return ""
    return f"\n\n**The host withheld {share:.0%} of the processors' time, so measure this again.**"
