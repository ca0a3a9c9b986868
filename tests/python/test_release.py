"""The module keeps what release 763b391 offered; tests/release/record.py made the record."""
import json
import sys
from pathlib import Path

import numpy as np
import percept

RELEASE = Path(__file__).resolve().parents[1] / "release"
sys.path.append(str(RELEASE))
import python_api  # noqa: E402

# Defaults that gave a wrong result, and what they are now.
CORRECTED = {"percept.l1": {"*max_iterations=500": "*max_iterations=10000"}}


def test_every_call_that_was_valid_still_is():
    offered = python_api.signatures(percept)
    for name, then in json.loads((RELEASE / "data/763b391/python.json").read_text()).items():
        now, then = offered[name], [CORRECTED.get(name, {}).get(p, p) for p in then]
        in_order = [p for p in then if p[0] != "*"]
        assert now[:len(in_order)] == in_order, name
        then, now = ({p.lstrip("*") for p in each} for each in (then, now))
        assert then <= now, name
        assert all("=" in p for p in now - then), name


def test_the_parts_give_the_same_results():
    now = python_api.results(percept)
    with np.load(RELEASE / "data/763b391/parts.npz") as archive:
        for name, then in archive.items():
            # An iteration may meet its tolerance a step sooner or later.
            room = 1e-4 if name in ("l1", "total_variation") else 1e-8
            np.testing.assert_allclose(now[name], then, 0, room, err_msg=name)
