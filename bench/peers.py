"""Runs one peer in a process of its own, so that it can be stopped at a limit.

    python -m bench.peers PEER METRIC THREADS FILE

FILE has a sequence on each line. Prints the seconds that the computation took, without start-up
and reading, and a digest of its distances.
"""

import hashlib
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from rapidfuzz import process
from rapidfuzz.distance import DamerauLevenshtein, LCSseq, Levenshtein

Array = NDArray[Any]
Task = Callable[[], Array]

SCORERS: dict[str, Any] = {
    "levenshtein": Levenshtein.distance,
    "damerau": DamerauLevenshtein.distance,
    "lcs": LCSseq.distance,
}


def digest(distances: Array) -> str:
    """Digest whole distances: a list of them, or the upper triangle of a square."""
    rows = [distances] if distances.ndim == 1 else [row[i + 1 :] for i, row in enumerate(distances)]
    hashed = hashlib.sha256()
    for row in rows:
        hashed.update(row.astype(np.uint32).tobytes())
    return hashed.hexdigest()


def cdist(sequences: list[str], metric: str, threads: int) -> Task:
    # Given one list twice, RapidFuzz computes only a triangle.
    return lambda: process.cdist(sequences, sequences, scorer=SCORERS[metric], workers=threads)


def cpdist(sequences: list[str], metric: str, threads: int) -> Task:
    firsts, seconds = sequences[0::2], sequences[1::2]
    return lambda: process.cpdist(firsts, seconds, scorer=SCORERS[metric], workers=threads)


def stringzilla(sequences: list[str], _metric: str, threads: int) -> Task:
    import stringzilla as sz
    import stringzillas as szs

    device = szs.DeviceScope(cpu_cores=threads)
    engine = szs.LevenshteinDistances(capabilities=device)
    strings = sz.Strs(sequences)
    # Given no candidates, StringZilla takes its symmetric path.
    return lambda: engine(strings, device=device)


def optuna_dbscan(sequences: list[str], metric: str, threads: int) -> Task:
    """The paper's protocol on RapidFuzz's matrix; the task returns the clusters."""
    import optuna
    from sklearn.cluster import DBSCAN
    from sklearn.metrics import silhouette_score

    def task() -> Array:
        matrix = cdist(sequences, metric, threads)().astype(np.float64)
        low, high = np.quantile(matrix[np.triu_indices_from(matrix, 1)], [0.02, 0.2]).clip(min=1e-9)

        def cluster(eps: float, min_samples: int) -> Array:
            return np.asarray(
                DBSCAN(eps, min_samples=min_samples, metric="precomputed", n_jobs=threads).fit_predict(matrix)
            )

        def silhouette(trial: optuna.Trial) -> float:
            labels = cluster(
                trial.suggest_float("eps", low, high), trial.suggest_categorical("min_samples", [3, 5, 8, 13])
            )
            kept = labels >= 0
            if not 1 < len(set(labels[kept])) < kept.sum():
                return -1.0
            return float(silhouette_score(matrix[np.ix_(kept, kept)], labels[kept], metric="precomputed"))

        study = optuna.create_study(direction="maximize", sampler=optuna.samplers.TPESampler(seed=0))
        study.optimize(silhouette, n_trials=100)
        return cluster(**study.best_params)

    return task


def main() -> None:
    name, metric, threads, file = sys.argv[1:]
    prepare = {peer.__name__: peer for peer in (cdist, cpdist, stringzilla, optuna_dbscan)}[name]
    sequences = Path(file).read_text().splitlines()
    prepare(sequences[:2], metric, int(threads))()  # a first call pays for lazy imports
    task = prepare(sequences, metric, int(threads))
    start = time.perf_counter()
    result = task()
    print(time.perf_counter() - start, digest(result))


if __name__ == "__main__":
    main()
