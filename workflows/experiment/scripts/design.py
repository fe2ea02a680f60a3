"""What the experiment compares and reports."""

from typing import NamedTuple


class Distance(NamedTuple):
    family: str
    parameter: float | None  # ρ or k
    flags: str  # for wad-matrix


FAMILIES = {"edit": "edit", "kmer-angle": "k-mer angle", "kmer-js": "k-mer JS", "wad": "weighted angle"}

DISTANCES = {
    **{name: Distance("edit", None, f"--metric {name}") for name in ("levenshtein", "damerau", "lcs")},
    **{
        f"{metric}-{k}": Distance(metric, k, f"--metric {metric} -k {k}")
        for metric in ("kmer-angle", "kmer-js")
        for k in range(3, 7)
    },
    **{f"wad-{rho}": Distance("wad", rho, f"--rho {rho} --max-n 60") for rho in (i / 10 for i in range(1, 11))},
}

TUNERS = ("paper", "auto")
SCORES = {"ari": "ARI", "nmi": "NMI", "silhouette": "silhouette"}

# Each is a function in tables.py or plots.py.
TABLES = ("best_by_family", "rho_sensitivity", "rank_correlations", "run_time")
PLOTS = ("scores_by_rho", "best_by_family", "silhouette_against_ari", "ari_against_noise")
