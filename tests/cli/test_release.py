"""The program keeps what each release offered; tests/release/record.py made the records."""
import csv
import functools
import json
import shutil
import sys
from pathlib import Path

import numpy as np

from harness import BIN, ROOT, ProgramTest

sys.path.append(str(ROOT / "tests/release"))
import record  # noqa: E402

RELEASES = {name: json.loads((record.DATA / name / "interface.json").read_text())
            for name in ("97846b5", "763b391")}


def recorded(kind):
    """Each release, and the rest of the key and the value of its entries of one kind."""
    return [(release, key[len(kind):], value) for release, entries in RELEASES.items()
            for key, value in entries.items() if key.startswith(kind)]


def percepts(release):
    with np.load(record.DATA / release / "percepts.npz") as archive:
        return dict(archive)


class Release(ProgramTest):
    def test_headers(self):
        for _, _, headers in recorded("headers"):
            self.assertEqual([h for h in headers if not (ROOT / "include" / h).exists()], [])

    def test_flags(self):
        offered = functools.cache(lambda command: set(record.flags(BIN / "percept", command)))
        for _, command, flags in recorded("flags: "):
            self.assertLessEqual(set(flags.split()), offered(command), command)

    def test_keys_defaults_results_and_columns(self):
        record.write_inputs()
        wanted = {release: percepts(release) for release in RELEASES}

        @functools.cache
        def run(line):
            said = json.loads(record.call(BIN / "percept", f"{line} --json"))
            return said, np.load("out.npy") if line.startswith("run") else None

        for release, line, then in recorded("json: "):
            with self.subTest(f"{release}: {line}"):
                now, seen = run(line)
                self.assertLessEqual(then.keys(), now.keys())
                self.assertLessEqual(then["results"].keys(), now["results"].keys())
                self.assertEqual({**now["parameters"], **then["parameters"]}, now["parameters"])
                if seen is None:
                    continue
                if not record.is_exact_lhe(line):
                    # Instruction sets round differently, and iterations carry that on.
                    percept = wanted[release][line]
                    self.assertLess(np.abs(seen - percept).max(), 1e-3 * np.ptp(percept))
                for key, value in then["results"].items():
                    if key not in ("seconds", "warnings") and not isinstance(value, str):
                        np.testing.assert_allclose(now["results"][key], value, 5e-3, 1e-5)
        for _, table, columns in recorded("columns: "):
            header = Path(table).read_text().splitlines()[0].split(",")
            self.assertEqual([c for c in header if c in columns.split(",")], columns.split(","))

    def test_lhe_is_as_near_the_exact_sum_as_it_was(self):
        record.write_inputs()
        exact = percepts("763b391")
        for _, line, then in recorded("from exact: "):
            def distances(more=""):
                record.call(BIN / "percept", f"{line} {more}")
                return record.distances(np.load("out.npy"), exact[line])

            with self.subTest(line):
                # Rounding moves these by some 1e-6.
                limits = 1.1 * np.array(then) + 2e-5
                np.testing.assert_array_less(distances(), limits)
                self.assertTrue((distances("--m 1.04") > limits).any(), "4% of M goes unnoticed")

    def test_a_journal_resumes(self):
        for release in RELEASES:
            with self.subTest(release):
                self.resume(release)

    def resume(self, release):
        record.write_inputs()
        journal = Path(shutil.copy(record.DATA / release / "t.csv.journal", "."))
        kept = [line.split("\t") for line in journal.read_text().splitlines()[1:]]
        self.ok(record.SWEEP)
        with open("t.csv", newline="", encoding="utf-8") as file:
            rows = list(csv.DictReader(file))
        self.assertEqual((len(rows), journal.exists()), (60, False))
        for cell, _, *fields, _ in kept:
            row = rows[int(cell)]
            self.assertEqual([row[name] for name in fields[::2]], fields[1::2])
            if "mean_1" not in fields:  # So the cell was not run again.
                self.assertEqual(row.get("mean_1", ""), "")
