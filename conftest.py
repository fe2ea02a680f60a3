"""Fixtures for the Python tests in bench/ and workflows/."""

import subprocess
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def binaries(tmp_path_factory):
    """A directory with the tools and the programs in bench/, freshly built."""
    directory = tmp_path_factory.mktemp("bin")
    subprocess.run(["go", "build", "-o", directory, "./cmd/...", "./bench/..."], cwd=Path(__file__).parent, check=True)
    return directory
