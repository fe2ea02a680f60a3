#!/usr/bin/env python3
"""Cuts a run into chunks for wad-group, and joins their tables. Both workflows use it for method=group.

`split` puts each read's place in the run before its header, as in ">17;name". Every later file is in
the order of those places, so any of them can be merged as streams, whatever the reads are called.
"""

import argparse
import csv
import heapq
import itertools
import os
import random
import re
import statistics
import subprocess
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path

HEADER = b"id\tcluster\tmedoid\tstrand\tsimilarity\n"
NOISE = b"-1"
SIZE = re.compile(rb"(?:^|;)size=([^; ]+)", re.IGNORECASE)

# A read that is less like its group than this may belong to one that the sample missed.
CLOSE = 0.7
# A group with fewer records in the sample is not well enough known to stand for other reads.
WELL_SAMPLED = 20
COMPLEMENT = bytes.maketrans(b"ACGT", b"TGCA")


def place(line: bytes) -> int:
    """The place of a record or a row."""
    return int(line.partition(b";")[0].lstrip(b">"))


def records(path: Path) -> Iterator[bytes]:
    with path.open("rb") as lines:
        for header in lines:
            yield header + next(lines)


def rows(path: Path) -> Iterator[bytes]:
    with path.open("rb") as lines:
        if next(lines, b"") != HEADER:
            sys.exit(f"chunks.py: {path} does not have wad-group's five columns")
        yield from lines


def is_close(row: bytes, trusted: Container[bytes]) -> bool:
    _, cluster, _, _, similarity = row.split(b"\t")
    return cluster in trusted and float(similarity) >= CLOSE


def with_records(table: Path, reads: Path) -> Iterator[tuple[bytes, bytes]]:
    remaining = records(reads)
    for row in rows(table):
        wanted = place(row)
        yield row, next(r for r in remaining if place(r) == wanted)  # a read of abundance 0 has no row


def in_order(streams: Iterable[Iterator[bytes]]) -> Iterator[bytes]:
    """Merge records or rows by place. Of those for one read, keep the first stream's."""
    for _, same in itertools.groupby(heapq.merge(*streams, key=place), key=place):
        yield next(same)


def split(sample: Path, chunks: list[Path], size: int, seed: int) -> None:
    """Deal the unwrapped FASTA on standard input into chunks, and draw a random sample of it."""
    chance = random.Random(seed)
    drawn: list[bytes] = []
    with ExitStack() as stack:
        files = [stack.enter_context(chunk.open("wb")) for chunk in chunks]
        for before, header in enumerate(sys.stdin.buffer):
            if not header.startswith(b">"):
                sys.exit(f"chunks.py: read {before} has more than one line of sequence")
            record = b">%d;%b%b" % (before + 1, header[1:].lstrip(b" \t"), next(sys.stdin.buffer))
            files[before % len(files)].write(record)
            if before < size:
                drawn.append(record)
            elif (slot := int(chance.random() * (before + 1))) < size:
                drawn[slot] = record
    sample.write_bytes(b"".join(sorted(drawn, key=place)))


def has_one_template(reads: list[bytes]) -> bool:
    """Whether the 12-mers that recur among some reads are nearly as many as one read has.

    Reads of one template pass, even with a tenth of their bases wrong. A thin sample of many loci also
    forms groups, with high similarities, but their reads share only a repeat's motif, and fail.
    """
    words = [{read[i : i + 12] for i in range(len(read) - 11)} for read in reads]
    recurring = sum(6 * count >= len(reads) for count in Counter(itertools.chain(*words)).values())
    return recurring > 0.7 * statistics.median(map(len, words))


def choose(sample: Path, table: Path, summary: Path, trusted: Path, cut: Path) -> None:
    """List the sample's groups that can stand for other reads, and the flag, if any, that keeps its cut."""
    members = defaultdict(list)
    for row, record in with_records(table, sample):
        _, cluster, _, strand, _ = row.split(b"\t")
        read = record.split(b"\n")[1].upper().replace(b"U", b"T")
        members[cluster].append(read if strand == b"+" else read.translate(COMPLEMENT)[::-1])
    members.pop(NOISE, None)
    groups = {
        cluster
        for cluster, reads in members.items()
        if len(reads) >= WELL_SAMPLED and has_one_template(reads[:: len(reads) // WELL_SAMPLED])
    }
    trusted.write_bytes(b"".join(cluster + b"\n" for cluster in sorted(groups)))

    # If most reads are set aside, those left over are the odd ones, and would tune to another cut than the run would.
    close = Counter(is_close(row, groups) for row in rows(table))
    (chosen,) = csv.DictReader(summary.read_text().splitlines(), delimiter="\t")
    cut.write_text(f"--similarity={chosen['similarity']}\n" if close[True] > close[False] else "")


def sift(trusted: Path, chunk: Path, table: Path, close: Path, leftover: Path) -> None:
    """Divide a chunk into the reads that its table puts close to a trusted group, and those left over."""
    groups = set(trusted.read_bytes().split())
    with close.open("wb") as near, leftover.open("wb") as rest:
        for row, record in with_records(table, chunk):
            (near if is_close(row, groups) else rest).write(record)


def gather(parts: list[Path]) -> None:
    """Print the reads of some parts, each once and in the order of the run."""
    sys.stdout.buffer.writelines(in_order(map(records, parts)))


def own_id(cell: bytes) -> bytes:
    number, _, name = cell.partition(b";")
    return name or number


def distinct_ids(ids: Callable[[], Iterator[bytes]]) -> Callable[[], Iterator[bytes]]:
    """Give an id that came before the first unused suffix, as the tools do. Only such ids are held in memory."""
    with subprocess.Popen(
        ["sort", "-S", "500M"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=os.environ | {"LC_ALL": "C"}
    ) as sort:
        assert sort.stdin and sort.stdout
        with sort.stdin:
            sort.stdin.writelines(name + b"\n" for name in ids())
        shared = {line[:-1] for line, same in itertools.groupby(sort.stdout) if sum(1 for _ in same) > 1}
    if sort.returncode:
        sys.exit("chunks.py: sort failed")
    if not shared:
        return ids
    suffix = re.compile(rb"_\d+(?=;size=|$)")
    taken = {name for name in ids() if suffix.sub(b"", name, count=1) in shared}

    def renamed() -> Iterator[bytes]:
        last: Counter[bytes] = Counter()
        for name in ids():
            new = name
            if name in shared:
                stem, mark, rest = name.partition(b";size=")
                last[name] += 1
                while last[name] > 1 and (new := b"%b_%d%b%b" % (stem, last[name], mark, rest)) in taken:
                    last[name] += 1
            yield new

    return renamed


def merge(grouped: Path, assigned: list[Path], min_size: int) -> None:
    """Print one table from that of the reads that were grouped and those of the reads assigned to their groups."""

    def cells() -> Iterator[list[bytes]]:
        return (row.split(b"\t") for row in in_order(map(rows, [grouped, *assigned])))

    ids = distinct_ids(lambda: (own_id(row[0]) for row in cells()))
    sizes: Counter[bytes] = Counter()
    medoids = {}
    for name, (cell, cluster, medoid, _, _) in zip(ids(), cells(), strict=True):
        size = SIZE.search(cell)
        sizes[cluster] += int(float(size[1])) if size else 1
        if cell == medoid:
            medoids[cluster] = name

    kept = [cluster for cluster, size in sizes.most_common() if cluster != NOISE and size >= min_size]
    groups = {cluster: b"%d\t%b" % (number, medoids[cluster]) for number, cluster in enumerate(kept)}
    out = sys.stdout.buffer
    out.write(HEADER)
    for name, (_, cluster, _, strand, similarity) in zip(ids(), cells(), strict=True):
        if cluster in groups:
            out.write(b"\t".join((name, groups[cluster], strand, similarity)))
        else:  # a read's likeness to a group that is too small says nothing of the groups that are left
            out.write(b"\t".join((name, NOISE, name, b"+", similarity if cluster == NOISE else b"0\n")))
    noise = sizes.total() - sum(sizes[cluster] for cluster in kept)
    print(f"the whole run: {sizes.total()} reads, {len(kept)} groups, {noise} noise", file=sys.stderr)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    steps = parser.add_subparsers(required=True)

    def step(action: Callable[..., None], *files: str, many: str = "", numbers: Iterable[str] = ()) -> None:
        command = steps.add_parser(action.__name__, help=action.__doc__)
        command.set_defaults(action=action)
        for name in files:
            command.add_argument(name, type=Path)
        if many:
            command.add_argument(many, type=Path, nargs="+")
        for flag in numbers:
            command.add_argument(flag, type=int, required=True)

    step(split, "sample", many="chunks", numbers=["--size", "--seed"])
    step(choose, "sample", "table", "summary", "trusted", "cut")
    step(sift, "trusted", "chunk", "table", "close", "leftover")
    step(gather, many="parts")
    step(merge, "grouped", many="assigned", numbers=["--min-size"])
    arguments = vars(parser.parse_args())
    arguments.pop("action")(**arguments)


if __name__ == "__main__":
    main()
