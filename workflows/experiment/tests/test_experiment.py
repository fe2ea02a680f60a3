"""The whole experiment, on two tiny generated sets."""

import csv
import os
import statistics
import subprocess
import sys
from pathlib import Path

import pytest
from scipy.stats import spearmanr
from sklearn.metrics import adjusted_rand_score, normalized_mutual_info_score

pytestmark = pytest.mark.full

EXPERIMENT = Path(__file__).resolve().parents[1]
SNAKEMAKE = [sys.executable, "-m", "snakemake", "-s", EXPERIMENT / "Snakefile", "-c2", "--scheduler=greedy"]
DATASETS = {"loci": ["--loci=6", "--error-rate=0.1"], "motifs": ["--kind=motifs", "--loci=4"]}


@pytest.fixture(scope="module")
def out(tmp_path_factory, binaries):
    directory = tmp_path_factory.mktemp("with a blank")
    for name, flags in DATASETS.items():
        table = subprocess.check_output([binaries / "simulate", "--format=table", "--reads=48", *flags])
        (directory / f"{name}.tsv").write_bytes(table)
    subprocess.run(
        [*SNAKEMAKE, "--config", "tables=loci.tsv motifs.tsv", "trials=20", "outdir=my results"],
        cwd=directory,
        env=os.environ | {"PATH": f"{binaries}{os.pathsep}{os.environ['PATH']}"},
        check=True,
    )
    return directory / "my results"


def read(path, delimiter=","):
    return list(csv.DictReader(path.read_text().splitlines(), delimiter=delimiter))


def results(out, **wanted):
    return [row for row in read(out / "results.csv") if wanted.items() <= row.items()]


def table_row(out, name, *key):
    lines = (out / "tables" / f"{name}.md").read_text().splitlines()
    header, _, *rows = [[cell.strip() for cell in line.strip("|").split("|")] for line in lines]
    (row,) = [row for row in rows if tuple(row[: len(key)]) == key]
    return dict(zip(header, row, strict=True))


def test_every_distance_runs_under_both_tuners(out):
    for dataset in DATASETS:
        for tuner in ("paper", "auto"):
            rows = results(out, dataset=dataset, tuner=tuner)
            assert len(rows) == len({row["distance"] for row in rows}) == 21
            assert all(row["n"] == "48" and float(row["matrix_seconds"]) > 0 for row in rows)
    assert not list(out.glob("runs/*/*/matrix.tsv"))


def test_scores_are_those_of_the_clusters(out):
    for row in results(out):
        records = read(out / "runs" / row["dataset"] / row["distance"] / f"{row['tuner']}.clusters.tsv", "\t")
        truth, found = [r["id"].split("_")[0] for r in records], [r["cluster"] for r in records]
        assert float(row["ari"]) == pytest.approx(adjusted_rand_score(truth, found), abs=1e-7)
        assert float(row["nmi"]) == pytest.approx(normalized_mutual_info_score(truth, found), abs=1e-7)
        assert float(row["noise_fraction"]) == pytest.approx(found.count("-1") / len(found), abs=1e-7)


def test_motifs_part_the_weighted_angle_from_edit_distance(out):
    row = table_row(out, "best_by_family", "motifs", "auto")
    assert float(row["weighted angle"].split()[0]) > 0.95 > float(row["edit"].split()[0])


def test_tables_follow_from_the_results(out):
    run = results(out, dataset="loci", tuner="paper")
    sweep = [row for row in run if row["family"] == "wad"]
    best, aris = max(sweep, key=lambda row: float(row["ari"])), [float(row["ari"]) for row in sweep]

    cell = table_row(out, "best_by_family", "loci", "paper")["weighted angle"]
    assert cell == f"{max(aris):.4f} / {float(best['nmi']):.4f} ({best['parameter']})"

    row = table_row(out, "rho_sensitivity", "loci", "paper", "ARI")
    assert (row["best ρ"], row["standard deviation"]) == (best["parameter"], f"{statistics.stdev(aris):.4f}")

    correlation = spearmanr([[float(row["ari"]), float(row["nmi"])] for row in run]).statistic
    assert table_row(out, "rank_correlations", "loci", "paper")["ARI, NMI"] == f"{correlation:.3f}"

    median = statistics.median(float(row["matrix_seconds"]) for row in sweep)
    assert table_row(out, "run_time", "loci")["weighted angle"] == f"{median:.2f} s"


def test_plots_are_drawn(out):
    assert [plot.read_bytes()[:4] for plot in out.glob("plots/*/*.png")] == [b"\x89PNG"] * 4 * len(DATASETS)


def test_two_tables_with_one_name_are_refused(tmp_path):
    command = [*SNAKEMAKE, "--dry-run", "--config", "tables=a/x.tsv b/x.tsv.gz"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 1
    assert "would both be named x" in result.stdout + result.stderr
