"""Runs the programs in a temporary folder, as a user would."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("PERCEPT_BIN", ROOT / "build/bin"))
DATA = ROOT / "examples/data"


def needs_format(name):
    built = os.environ.get("PERCEPT_FORMATS", name).split()
    return unittest.skipUnless(name in built, f"built without {name}")


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        self.random = np.random.default_rng(1)

    def call(self, line, program="percept", **options):
        words = line.split() if isinstance(line, str) else line
        return subprocess.run(
            [BIN / program, *words], capture_output=True, text=True, timeout=600, **options
        )

    def ok(self, line, program="percept"):
        result = self.call(line, program)
        self.assertEqual((result.returncode, result.stderr), (0, ""), line)
        return result.stdout

    def warns(self, line, *texts):
        result = self.call(line)
        self.assertEqual(result.returncode, 0, (line, result.stderr))
        for text in "warning: ", *texts:
            self.assertIn(text, result.stderr)
        return result.stderr

    def results(self, line):
        return json.loads(self.ok(line + " --json"))["results"]

    def output(self, line):
        self.ok(line + " -o out.npy")
        return np.load("out.npy")

    def fails(self, line, *causes, **options):
        """One line on stderr that names the causes, and no file made or changed."""

        def files():
            return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}

        before = files()
        result = self.call(line, **options)
        self.assertIn(result.returncode, (1, 2), (line, result.stderr))
        self.assertEqual(result.stderr.count("\n"), 1, result.stderr)
        for cause in causes:
            self.assertIn(cause, result.stderr)
        self.assertEqual(files(), before)
