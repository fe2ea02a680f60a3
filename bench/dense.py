"""Sections on whole matrices. Each one's docstring is printed above its table."""

import random
from itertools import accumulate

from . import peers, plot
from .datasets import STAND_INS, Dataset
from .harness import Harness
from .process import BenchError, Run
from .report import Row, Speedup, figure, geometric_mean, megabytes, seconds, speedup
from .scoring import reverse_complement

# splice is left out of the means: its 60 bases fit one machine word, a case of its own for the peers.
IN_THE_MEAN = [name for name in STAND_INS if name != "splice"]
MEAN = "geometric mean, without splice"

DAMERAU_RECORDS = 300

SQRT = "--counts=sqrt"

# For each set of long reads from both strands, what stands in for it: reads, loci, length, error rate.
LONG_READS = {"ont_polio": (1931, 11, 1200, 0.05), "hifi_16s_mock": (979, 14, 1500, 0.002)}


def _long_reads(h: Harness, name: str, records: int) -> Dataset:
    if (h.data.real / f"{name}.tsv").exists():
        return h.data.sample(h.data.named(name), h.data.scaled(records))
    reads, loci, length, error_rate = LONG_READS[name]
    reads = h.data.scaled(min(reads, records))
    made = h.data.generated(name, kind="families", reads=reads, loci=loci, length=length, error_rate=error_rate)
    turned = [reverse_complement(s) if i % 2 else s for i, s in enumerate(made.sequences)]
    return h.data.written(f"{name} (simulated)", turned)


def _grouping_weights(first: int) -> str:
    """Weights like those of wad-group: none below the first level, and then 24 that fall."""
    return "--weights=" + ",".join(["0"] * (first - 1) + [f"{0.85**i:.3g}" for i in range(24)])


def _beside_peers(h: Harness, dataset: Dataset, *flags: str) -> Row:
    ours = h.matrix(dataset, *flags)
    rapidfuzz, stringzilla = h.both_peers(dataset)
    return {
        "set": " ".join([dataset.name, *(f"`{flag}`" for flag in flags)]),
        "records": len(dataset.sequences),
        "RapidFuzz": seconds(rapidfuzz),
        "StringZilla": seconds(stringzilla),
        "wad": seconds(ours),
        "ns a pair": figure(ours.seconds / dataset.pairs * 1e9),
        "peak": megabytes(ours.peak),
        "speed-up over RapidFuzz": speedup(ours, rapidfuzz),
        "over the faster": speedup(ours, h.faster_peer(dataset)),
    }


def sets(h: Harness) -> list[Row]:
    """`wad-matrix -f npy` at ρ = 0.6 beside the peers' Levenshtein matrices, which are checked to be equal."""
    every, counted = [h.data.named(name) for name in STAND_INS], [h.data.named(name) for name in IN_THE_MEAN]
    mean = {
        "set": MEAN,
        "speed-up over RapidFuzz": geometric_mean([speedup(h.matrix(d), h.peer("cdist", d).run) for d in counted]),
        "over the faster": geometric_mean([speedup(h.matrix(d), h.faster_peer(d)) for d in counted]),
    }
    plot.draw({d.name: (h.matrix(d), *h.both_peers(d)) for d in every}, h.threads, h.plot)
    return [*(_beside_peers(h, dataset) for dataset in every), mean]


def kernels(h: Harness) -> list[Row]:
    """Speed-up over the faster peer with each kernel forced by `WAD_KERNEL`."""
    rows: list[Row] = []
    every = {name: h.data.named(name) for name in STAND_INS}
    for kernel in ("go", "avx2", "avx512"):
        forced = ["env", f"WAD_KERNEL={kernel}"]
        try:
            h.time([*forced, *h.npy(h.data.written("probe", ["ACGT", "AGT"]))])
        except BenchError as error:
            if kernel == "go" or "WAD_KERNEL" not in str(error):
                raise
            rows.append({"kernel": kernel, MEAN: "not on this CPU"})
            continue
        speedups = {name: speedup(h.time([*forced, *h.npy(d)]), h.faster_peer(d)) for name, d in every.items()}
        mean = geometric_mean([speedups[name] for name in IN_THE_MEAN])
        rows.append({"kernel": kernel, **{every[name].name: s for name, s in speedups.items()}, MEAN: mean})
    return rows


def cliffs(h: Harness) -> list[Row]:
    """Simulated inputs that are hard for a shared index; then ρ = 1, where no level can be dropped."""
    data = h.data

    def exact(name: str, kind: str, reads: int, length: int) -> Dataset:
        return data.generated(name, kind=kind, reads=data.scaled(reads), length=length, error_rate=0)

    giant = data.generated("", kind="families", reads=1, length=data.scaled(1_000_000))
    mixed = data.str_reads(2000, loci=20).sequences
    mixed.insert(len(mixed) // 2, *giant.sequences)
    logs = data.generated("log lines", kind="logs", reads=data.scaled(5000), error_rate=0, format="lines")
    cag = data.generated("9 kb of CAG, 2% errors", kind="cag", reads=data.scaled(40), length=9000, error_rate=0.02)
    return [
        _beside_peers(h, cag),
        # 150 bases allow only 450 substitutions, so that set has copies; the longer one has none.
        _beside_peers(h, exact("one base changed in 150", "variants", 2000, 150)),
        _beside_peers(h, exact("one base changed in 700", "variants", 2000, 700)),
        _beside_peers(h, exact("homopolymers of up to 1,000", "homopolymers", 1000, 1000)),
        _beside_peers(h, data.written(f"{giant.symbols / 1e6:.2g} Mb among short reads", mixed)),
        _beside_peers(h, logs, "--text"),
        *(_beside_peers(h, data.named(name), "--rho=1") for name in ("strseq", "amplicons")),
    ]


def sqrt(h: Harness) -> list[Row]:
    """Speed-up over RapidFuzz's Levenshtein matrix: with raw counts, with their square roots, and with the square
    roots and 24 falling weights from n = 7 (n = 4 for proteins), as in wad-group.
    """
    every = [h.data.named(name) for name in IN_THE_MEAN] + [_long_reads(h, "ont_polio", 700)]
    rows: list[Row] = []
    speedups: dict[str, list[Speedup]] = {"raw": [], "sqrt": [], "sqrt, grouping": []}
    for dataset in every:
        peer, weights = h.peer("cdist", dataset).run, _grouping_weights(4 if "proteins" in dataset.name else 7)
        row: dict[str, object] = {"set": dataset.name, "records": len(dataset.sequences), "RapidFuzz": seconds(peer)}
        for name, flags in zip(speedups, ([], [SQRT], [SQRT, weights]), strict=True):
            ours = h.matrix(dataset, *flags)
            speedups[name].append(speedup(ours, peer))
            row |= {name: seconds(ours), f"{name}: speed-up": speedups[name][-1]}
        rows.append(row | {"peak of sqrt": megabytes(h.matrix(dataset, SQRT).peak)})
    return [*rows, {"set": "geometric mean"} | {f"{name}: speed-up": geometric_mean(s) for name, s in speedups.items()}]


def strands(h: Harness) -> list[Row]:
    """`--both-strands` beside one strand, on long reads that come from both."""
    rows: list[Row] = []
    for dataset in (_long_reads(h, name, 700) for name in LONG_READS):
        for name, flags in {"raw": [], "sqrt": [SQRT], "sqrt, grouping": [SQRT, _grouping_weights(7)]}.items():
            one, both = h.matrix(dataset, *flags), h.matrix(dataset, *flags, "--both-strands")
            row = {"set": dataset.name, "records": len(dataset.sequences), "distance": name}
            rows.append(row | {"one": seconds(one), "both": seconds(both), "ratio": figure(both.seconds / one.seconds)})
    return rows


def tenfold(h: Harness) -> list[Row]:
    """Speed-up over RapidFuzz on ten times the records, where start-up and indexing count for less.

    strseq grows by nine variants of each record, with one base changed. ont_polio is a tenth of the set, then all.
    """
    rng = random.Random(1)

    def variant(sequence: str) -> str:
        at = rng.randrange(len(sequence))
        return sequence[:at] + rng.choice("ACGT".replace(sequence[at], "")) + sequence[at + 1 :]

    strseq, reads = h.data.named("strseq"), LONG_READS["ont_polio"][0]
    grown = h.data.written(strseq.name, strseq.sequences + [variant(s) for s in strseq.sequences * 9])
    rows: list[Row] = []
    for dataset in (strseq, grown, _long_reads(h, "ont_polio", reads // 10), _long_reads(h, "ont_polio", reads)):
        peer = h.peer("cdist", dataset).run
        row = {"set": dataset.name, "records": len(dataset.sequences), "RapidFuzz": seconds(peer)}
        rows.append(row | {"raw": speedup(h.matrix(dataset), peer), "sqrt": speedup(h.matrix(dataset, SQRT), peer)})
    return rows


def _chinese_lines(h: Harness) -> Dataset:
    """Lines of 10 to 40 words, with both words and characters drawn by Zipf's law."""
    rng = random.Random(1)
    zipf = list(accumulate(1 / rank for rank in range(3, 20_003)))
    characters = [chr(0x4E00 + i) for i in range(3500)]
    words = ["".join(rng.choices(characters, cum_weights=zipf[:3500], k=rng.randint(1, 3))) for _ in zipf]
    lines = ["".join(rng.choices(words, cum_weights=zipf, k=rng.randint(10, 40))) for _ in range(h.data.scaled(5000))]
    path = h.runner.scratch / "chinese.txt"
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return Dataset("Chinese lines", path, lines, [])


def neighbours(h: Harness) -> list[Row]:
    """Inputs on which a cost could leap, each beside the nearest thing that is known to be cheap."""

    def row(case: str, neighbour: str, ours: Run, other: Run) -> Row:
        times = {"time": seconds(ours), "its time": seconds(other), "ratio": figure(ours.seconds / other.seconds)}
        peaks = {"peak": megabytes(ours.peak), "its peak": megabytes(other.peak)}
        return {"case": case, "neighbour": neighbour, **times, **peaks}

    lines = _chinese_lines(h)
    copies = h.data.written("copies", h.data.str_reads(8, loci=1).sequences[:1] * h.data.scaled(200_000))
    nearest = h.tool("wad-matrix", "--nearest=1", copies.path)
    two = h.data.generated("", kind="families", reads=2, loci=1, length=h.data.scaled(1_000_000))
    text = "`--text` on Chinese lines"
    return [
        row(text, "RapidFuzz", h.matrix(lines, "--text"), h.peer("cdist", lines).run),
        row(text, "`-m levenshtein`", h.matrix(lines, "--text"), h.matrix(lines, "--text", "--metric=levenshtein")),
        row(
            f"`--nearest 1`, {len(copies.sequences):,} copies",
            "`--dedup`",
            h.time(nearest),
            h.time([*nearest, "--dedup"]),
        ),
        row(f"two strings, {two.symbols:,} bases", "wad-pair", h.matrix(two), h.time(h.tool("wad-pair", two.path))),
    ]


def baselines(h: Harness) -> list[Row]:
    """The other metrics, each edit distance beside RapidFuzz's and checked equal to it.

    RapidFuzz's Damerau–Levenshtein is slow, so that row takes a sample.
    """
    rows: list[Row] = []
    for whole in map(h.data.named, ("strseq", "amplicons")):
        for metric in (*peers.SCORERS, "kmer-angle", "kmer-js"):
            dataset = h.data.sample(whole, h.data.scaled(DAMERAU_RECORDS)) if metric == "damerau" else whole
            ours = h.time(h.npy(dataset, "--metric", metric))
            row = {"set": dataset.name, "metric": metric, "records": len(dataset.sequences)}
            row |= {"wad": seconds(ours), "peak": megabytes(ours.peak)}
            if metric in peers.SCORERS:
                digest = peers.digest(h.distances())
                peer = h.peer("cdist", dataset, metric)
                if peer.digest not in (digest, None):
                    raise BenchError(f"{dataset.name}: our {metric} differs from RapidFuzz's")
                row |= {"RapidFuzz": seconds(peer.run), "speed-up": speedup(ours, peer.run)}
            rows.append(row)
    return rows


def text(h: Harness) -> list[Row]:
    """What printing the square as text costs over writing the triangle as npy."""
    rows: list[Row] = []
    for dataset in map(h.data.named, ("strseq", "amplicons", "repeat_motifs")):
        npy, square = h.matrix(dataset), h.time(h.tool("wad-matrix", dataset.path))
        rows.append(
            {
                "set": dataset.name,
                "npy": seconds(npy),
                "square": seconds(square),
                "square / npy": figure(square.seconds / npy.seconds),
                "peak of square": megabytes(square.peak),
            }
        )
    return rows


def threads(h: Harness) -> list[Row]:
    """One run on two threads against two one-thread runs side by side, which do twice the work."""
    rows: list[Row] = []
    for dataset in map(h.data.named, ("amplicons", "repeat_motifs", "mito")):
        single = h.npy(dataset, threads=1)
        shared, apart = h.time(h.npy(dataset, threads=2)), h.time_together([single], [single])
        rows.append(
            {
                "set": dataset.name,
                "two threads": seconds(shared),
                "two runs": seconds(apart),
                "throughput reached": f"{apart.seconds / 2 / shared.seconds:.0%}",
            }
        )
    return rows
