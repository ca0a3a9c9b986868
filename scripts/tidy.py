"""Runs clang-tidy on every C++ file: tidy.py CLANG_TIDY BUILD_DIR

Nearly all of clang-tidy's time goes into Eigen's templates, so the sources are gathered into a few
translation units. Each source sits in a namespace of its own, with its includes hoisted above it.
"""
import json
import os
import re
import shlex
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def find(*folders: str, suffix: str = "cpp") -> list[Path]:
    return sorted(path for folder in folders for path in (ROOT / folder).rglob(f"*.{suffix}"))


def unit(sources: list[Path]) -> str:
    hoisted: dict[str, None] = {}
    body: list[str] = []
    for number, path in enumerate(sources):
        text = path.read_text()
        include = f'#include "{path}"'
        # A header, or a file that defines what a header declares, must keep its namespace.
        if path.suffix == ".hpp" or re.search(r"^namespace \w", text, re.MULTILINE):
            body.insert(0, include)
            continue
        for header in re.findall(r"^#include (\S+)", text, re.MULTILINE):
            beside = path.parent / header.strip('"')
            hoisted[f'#include "{beside}"' if beside.exists() else f"#include {header}"] = None
        body.append(f"namespace unit{number} {{\n{include}\n}}")
    return "\n".join([*hoisted, *body]) + "\n"


def flags(build: Path) -> list[str]:
    """Every include path and definition that the build uses."""
    found: dict[str, None] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"].replace("-isystem ", "-isystem"))
        found.update((word, None) for word in words if word.startswith(("-I", "-isystem", "-D")))
    # Debian installs OpenMP for one version of clang at a time, so g++ lends its header.
    own = subprocess.check_output(["g++", "-print-file-name=include"], text=True).strip()
    return ["-std=c++20", "-Wall", "-Wextra", "-Wconversion", f"-idirafter{own}", *found]


def main() -> int:
    tidy, build = sys.argv[1], Path(sys.argv[2]).resolve()
    # These set macros before their includes, which hoisting would undo.
    apart = [ROOT / "tests/support/main.cpp", ROOT / "tests/io/host.cpp"]
    twin = ROOT / "apps/cli/launch/mpi.cpp"  # It defines what alone.cpp does.
    groups = {
        "library": [*find("src"), twin, *find("include", suffix="hpp")],
        "tests": [path for path in find("tests") if path not in apart],
        "programs": [path for path in find("apps", "examples", "benchmarks") if path != twin],
    }
    units = []
    for name, sources in groups.items():
        units.append(build / f"tidy_{name}.cpp")
        units[-1].write_text(unit(sources))
    options = ["--quiet", f"--config-file={ROOT / '.clang-tidy'}", "--", *flags(build)]

    def check(path: Path) -> bool:
        start = time.monotonic()
        result = subprocess.run([tidy, str(path), *options], capture_output=True, text=True)
        print(f"clang-tidy: {path.name}, {time.monotonic() - start:.0f} s", flush=True)
        if result.returncode != 0:
            print(result.stdout, result.stderr, file=sys.stderr)
        return result.returncode == 0

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        passed = all(list(pool.map(check, [*units, *apart])))
    print("clang-tidy:", "clean" if passed else "failed")
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
