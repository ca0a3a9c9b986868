import json
import os
import subprocess
import warnings

import numpy as np
import pytest


@pytest.fixture(autouse=True)
def strict(tmp_path, monkeypatch):
    """Each test has a folder of its own, and fails on a warning of ours that it does not expect."""
    import percept
    monkeypatch.chdir(tmp_path)
    warnings.simplefilter("error", percept.PerceptWarning)


@pytest.fixture
def program():
    def run(*arguments):
        done = subprocess.run([os.environ["PERCEPT_BIN"] + "/percept", *map(str, arguments),
                               "--json"], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)
    return run


@pytest.fixture
def image():
    return np.random.default_rng(1).uniform(0.2, 0.8, (33, 46))
