"""The program keeps what release 97846b5 offered; tests/release/record.py made the record."""
import csv
import json
import shutil
import sys
from pathlib import Path

import numpy as np

from harness import BIN, ROOT, ProgramTest

sys.path.append(str(ROOT / "tests/release"))
import record  # noqa: E402

RECORD = json.loads((record.DATA / "interface.json").read_text())


def recorded(kind):
    return [(key[len(kind):], value) for key, value in RECORD.items() if key.startswith(kind)]


class Release(ProgramTest):
    def test_headers(self):
        self.assertEqual([h for h in RECORD["headers"] if not (ROOT / "include" / h).exists()], [])

    def test_flags(self):
        for command, flags in recorded("flags: "):
            self.assertLessEqual(set(flags.split()), set(record.flags(BIN / "percept", command)))

    def test_keys_defaults_results_and_columns(self):
        record.write_inputs()
        percepts = np.load(record.DATA / "percepts.npz")
        for line, then in recorded("json: "):
            with self.subTest(line):
                now = json.loads(record.call(BIN / "percept", f"{line} --json"))
                self.assertLessEqual(then.keys(), now.keys())
                self.assertLessEqual(then["results"].keys(), now["results"].keys())
                self.assertEqual({**now["parameters"], **then["parameters"]}, now["parameters"])
                if line not in percepts:
                    continue
                # Instruction sets round differently, and iterations carry that on.
                error = np.abs(np.load("out.npy") - percepts[line]).max()
                # The release's bilateral grid is itself up to 0.006 from the exact sum here.
                grid = line.startswith("run lhe") and "published" not in line
                self.assertLess(error, 0.007 if grid else 1e-3 * np.ptp(percepts[line]))
                for key, value in then["results"].items():
                    if key not in ("seconds", "warnings") and not isinstance(value, str):
                        np.testing.assert_allclose(now["results"][key], value, 5e-3, 1e-5)
        for table, columns in recorded("columns: "):
            header = Path(table).read_text().splitlines()[0].split(",")
            self.assertEqual([c for c in header if c in columns.split(",")], columns.split(","))

    def test_a_journal_resumes(self):
        record.write_inputs()
        journal = Path(shutil.copy(record.DATA / "t.csv.journal", "."))
        kept = [line.split("\t") for line in journal.read_text().splitlines()[1:]]
        self.ok(record.SWEEP)
        with open("t.csv", newline="", encoding="utf-8") as file:
            rows = list(csv.DictReader(file))
        self.assertEqual((len(rows), journal.exists()), (60, False))
        for cell, _, *fields, _ in kept:
            row = rows[int(cell)]
            self.assertEqual([row[name] for name in fields[::2]], fields[1::2])
            # The release did not measure this, so the cell was not run again.
            self.assertEqual(row.get("mean_1", ""), "")
