"""Lets setuptools build the Python module through CMake. CMAKE_ARGS adds options."""
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent
PACKAGES = "cmake g++ python3-dev libeigen3-dev libfftw3-dev libpng-dev libjpeg-dev libtiff-dev"


def best_level() -> str:
    """Only this processor's instruction set is built, beside the one that every processor has."""
    cpu = Path("/proc/cpuinfo")
    flags = cpu.read_text().split() if cpu.exists() else []
    return "x86-64-v4" if "avx512vl" in flags else "x86-64-v3" if "avx2" in flags else ""


def compile_in(build: Path) -> None:
    """pip keeps a build's output to itself, so the progress also goes straight to the terminal."""
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(min(os.cpu_count() or 1, 4))
    try:
        terminal = open("/dev/tty", "w")
    except OSError:
        terminal = open(os.devnull, "w")
    with terminal, subprocess.Popen(
            ["cmake", "--build", build, "--config", "Release", "--parallel", jobs], text=True,
            errors="replace", stdout=subprocess.PIPE) as process:
        print("\n  percept is compiling its C++, which takes some minutes", file=terminal,
              flush=True)
        for line in process.stdout or ():
            print(line, end="", flush=True)
            if step := re.match(r"\[ *([\d/%]+)\]", line):
                print(f"\r  percept: compiled {step[1]} ", end="", file=terminal, flush=True)
        print(file=terminal)
    if process.returncode != 0:
        raise SystemExit("percept did not compile; the cause is above")


class CMakeBuild(build_ext):  # type: ignore[misc]
    def run(self) -> None:
        compilers = [*shlex.split(os.environ.get("CXX", ""))[:1], "c++", "g++", "clang++"]
        if shutil.which("cmake") is None or not any(map(shutil.which, compilers)):
            raise SystemExit(
                "percept needs CMake, a C++20 compiler, Python's headers, Eigen, FFTW, libpng, "
                f"libjpeg and libtiff. On Debian or Ubuntu: apt install {PACKAGES}")
        if getattr(self, "editable_mode", False) or self.inplace:
            raise SystemExit("percept has no editable install; use PYTHONPATH=build/python")
        build = Path(self.build_temp).resolve()
        (build / "CMakeCache.txt").unlink(missing_ok=True)  # It names pip's temporary folders.
        configured = subprocess.run(
            ["cmake", "-S", ROOT, "-B", build, f"-DPython_EXECUTABLE={sys.executable}",
             "-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_CXX_FLAGS_RELEASE=-O2 -DNDEBUG",
             "-DCMAKE_UNITY_BUILD=ON", f"-DPERCEPT_LEVELS={best_level()}",
             "-DPERCEPT_BUILD_PYTHON=ON", "-DPERCEPT_BUILD_PROGRAMS=OFF",
             "-DPERCEPT_BUILD_TESTS=OFF", "-DPERCEPT_INSTALL=OFF", "-DPERCEPT_MPI=OFF",
             *shlex.split(os.environ.get("CMAKE_ARGS", ""))])
        if configured.returncode != 0:
            raise SystemExit("percept cannot be built here; CMake's message above says why")
        compile_in(build)
        package = Path(self.build_lib) / "percept"
        shutil.copytree(build / "python/percept", package, dirs_exist_ok=True)
        shutil.copy(ROOT / "examples/data/CREDITS.md", package)  # Of the default network's images.


HEADER = (ROOT / "include/percept/core/version.hpp").read_text()
setup(version=re.findall(r'version\(\) { return "(.*)"', HEADER)[0],
      ext_modules=[Extension("percept._core", [])],
      cmdclass={"build_ext": CMakeBuild},
      options={"build": {"build_base": "build/pip"}})
