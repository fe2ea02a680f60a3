"""Reads results.csv."""

import pandas as pd


def read_results(path: str) -> pd.DataFrame:
    # A converter keeps a data set that is named "1" or "NA" as text.
    return pd.read_csv(path, converters={"dataset": str})


def rho_sweep(results: pd.DataFrame) -> pd.DataFrame:
    """The rows of the weighted angle distance, indexed by ρ."""
    return results[results["family"] == "wad"].set_index("parameter")
