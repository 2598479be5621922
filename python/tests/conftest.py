import json
import subprocess
import sysconfig
from pathlib import Path

import pytest

import sezon


@pytest.fixture(scope="session")
def project():
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def program():
    """The one that the wheel has installed."""
    return str(Path(sysconfig.get_path("scripts"), "sezon"))


@pytest.fixture(autouse=True)
def fresh_settings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sezon.configure(seed=1, memory=4000, out="")


@pytest.fixture
def program_values(program):
    def values(script, *flags):
        command = [program, "--format", "json", *flags, "-e", script]
        output = subprocess.run(command, capture_output=True, check=True, text=True).stdout
        return [json.loads(line)["value"] for line in output.splitlines()]

    return values


@pytest.fixture
def y():
    return sezon.log(sezon.dataset("us_production")["production"])
