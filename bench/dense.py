"""Sections on whole matrices. Each one's docstring is printed above its table."""

from . import peers, plot
from .datasets import STAND_INS, Dataset
from .harness import Harness
from .process import BenchError
from .report import Row, figure, geometric_mean, megabytes, seconds, speedup

# splice is left out of the means: its 60 bases fit one machine word, a case of its own for the peers.
IN_THE_MEAN = [name for name in STAND_INS if name != "splice"]
MEAN = "geometric mean, without splice"

DAMERAU_RECORDS = 300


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
    """Square-root counts beside the peers' Levenshtein matrices."""
    return [_beside_peers(h, h.data.named(name), "--counts=sqrt") for name in ("strseq", "repeat_alleles")]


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
