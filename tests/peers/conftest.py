"""The program under test and the public data, for checks against other people's libraries."""

import json
import os
import subprocess
from pathlib import Path

import pytest


@pytest.fixture
def data():
    return Path(os.environ["SONDEO_DATA"])


@pytest.fixture
def sondeo():
    """Runs the program, and returns the JSON objects that it prints."""

    def run(*arguments, program=os.environ["SONDEO"]):
        ran = subprocess.run([program, *map(str, arguments)], capture_output=True, text=True)
        assert ran.returncode == 0, ran.stderr
        return [json.loads(line) for line in ran.stdout.splitlines() if line.startswith("{")]

    return run
