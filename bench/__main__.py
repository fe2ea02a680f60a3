"""Measures the tools in bin/ beside their peers, and prints the results as Markdown."""

import argparse
import inspect
import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from . import (
    cliffs,
    clustering,
    dense,
    extract,
    grouping,
    pairwise,
    regions,
    repeats,
    report,
    sparse,
    variant_runs,
    variants,
)
from .datasets import Datasets
from .harness import LONG_LIMIT, ROOT, Harness
from .process import ENOUGH_SECONDS, BenchError, Runner

USUAL = [
    *(variants.variants, variant_runs.variant_runs, variant_runs.variant_scaling, variant_runs.variant_merge),
    regions.regions,
    *(repeats.repeat_genotype, repeats.repeat_units, repeats.repeat_time),
    *(grouping.accuracy, grouping.runs, grouping.saved, extract.extract),
    *(dense.sets, dense.sqrt, dense.strands, dense.tenfold, dense.kernels),
    *(dense.cliffs, dense.neighbours, cliffs.periodic, dense.baselines, dense.text, dense.threads),
    *(pairwise.pairs, pairwise.long, clustering.cluster, clustering.metrics),
    *(sparse.index, sparse.thresholds, sparse.sqrt_thresholds, sparse.shards),
]
SLOW = [clustering.pipeline, grouping.ten_million]
SECTIONS = {section.__name__: section for section in USUAL + SLOW}


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ValueError(text)
    return float(text)


def parse_arguments() -> argparse.Namespace:
    cpus = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"{', '.join(SECTIONS)}; or all (default: all but the last two)")
    parser.add_argument("--scale", type=positive, default=1.0, help="shrink every set by this factor, for a quick try")
    parser.add_argument("--threads", type=int, default=cpus, help="for us and the peers (default: %(default)s)")
    parser.add_argument("--runs", type=int, default=5, help="most repeats of a short run (default: %(default)s)")
    parser.add_argument("--limit", type=positive, default=120.0, help="seconds before a peer is stopped (default: 120)")
    parser.add_argument(
        "--data", type=Path, default=ROOT.parent / "shared/data", help="real sets; absent ones are simulated"
    )
    parser.add_argument("--bin", type=Path, default=ROOT / "bin", help="where the tools are (default: bin)")
    parser.add_argument(
        "--plot", type=Path, default=Path("results/speed.svg"), help="drawn by sets (default: %(default)s)"
    )
    arguments = parser.parse_intermixed_args()
    if unknown := set(arguments.sections) - {*SECTIONS, "all"}:
        parser.error(f"no section {', '.join(sorted(unknown))}: choose from {', '.join(SECTIONS)}, all")
    if min(arguments.threads, arguments.runs) < 1:
        parser.error("--threads and --runs must be at least 1")
    if "all" in arguments.sections:
        arguments.sections = list(SECTIONS)
    return arguments


def main() -> int:
    arguments = parse_arguments()
    print(f"# Benchmarks\n\n{report.hardware(arguments.threads)}\n")
    print(
        "Our times are for the whole process, which writes to a file; a Python peer's are for its call alone. "
        f"Each is the median of its runs: {arguments.runs}, or fewer once they add up to {ENOUGH_SECONDS:g} s. "
        f"A peer is stopped at {arguments.limit:g} s ({LONG_LIMIT:g} s in pipeline and variant_runs). "
        "A speed-up is the peer's time over ours, and a peak is resident memory."
    )
    if arguments.scale != 1:
        print(f"\nEvery set is scaled by {arguments.scale:g}, so these are not the usual figures.")

    failed = False
    with tempfile.TemporaryDirectory(prefix="wad-bench-") as directory:
        scratch = Path(directory)
        subprocess.run(["go", "build", "-o", scratch, "./bench/measure", "./bench/simulate"], cwd=ROOT, check=True)
        runner = Runner(scratch / "measure", scratch)
        data = Datasets(arguments.data, scratch / "simulate", scratch, arguments.scale)
        harness = Harness(
            runner, data, arguments.bin.resolve(), arguments.threads, arguments.runs, arguments.limit, arguments.plot
        )
        for section in [SECTIONS[name] for name in arguments.sections] or USUAL:
            print(f"\n## {section.__name__}\n\n{inspect.getdoc(section)}\n", flush=True)
            try:
                before = report.processor_ticks()
                table = report.table(section(harness))
                print(table + report.disturbance(before, report.processor_ticks()), flush=True)
            except BenchError as error:
                print(f"bench: {section.__name__} failed: {error}", file=sys.stderr)
                failed = True
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
