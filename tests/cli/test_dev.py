"""What ./dev asks for on systems other than this one, with their commands mocked."""
import os
import subprocess
from pathlib import Path

from harness import ROOT, ProgramTest


class Packages(ProgramTest):
    def shell(self, line, **commands):
        for name, output in commands.items():
            path = Path(name.replace("_", "-"))
            path.write_text(f"#!/bin/sh\nprintf '{output}\\n'\n")
            path.chmod(0o755)
        result = subprocess.run(
            ["bash", "-euo", "pipefail", "-c", f'source "{ROOT}/scripts/packages.sh"; {line}'],
            env={**os.environ, "PATH": f"{Path.cwd()}:{os.environ['PATH']}"},
            capture_output=True,
            text=True,
            check=True,
        )
        return result.stdout + result.stderr

    def test_a_mac_is_told_the_homebrew_names(self):
        said = self.shell('need "${build_packages[@]}" python3-pil', uname="Darwin")
        self.assertRegex(said, "brew install cmake ninja .*eigen fftw .*\n.*pip install pillow")

    def test_clang_is_16_or_else_the_newest(self):
        for offer, wanted in ("9 15 14", 15), ("18 16 14", 16), ("19 17", 19):
            names = "\\n".join(f"clang-{v}\\nclang-{v}-doc" for v in offer.split())
            said = self.shell("lacking clang-tidy-LLVM", apt_cache=names, dpkg_query="")
            self.assertEqual(said, f"clang-tidy-{wanted}\n")
