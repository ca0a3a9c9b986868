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


class CMakeBuild(build_ext):  # type: ignore[misc]
    def run(self) -> None:
        if shutil.which("cmake") is None:
            raise SystemExit("percept needs CMake and a C++ compiler; see docs/python.md")
        if getattr(self, "editable_mode", False) or self.inplace:
            raise SystemExit("percept has no editable install; use PYTHONPATH=build/python")
        build = Path(self.build_temp).resolve()
        (build / "CMakeCache.txt").unlink(missing_ok=True)  # It names pip's temporary folders.
        subprocess.run(
            ["cmake", "-S", ROOT, "-B", build, f"-DPython_EXECUTABLE={sys.executable}",
             "-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_CXX_FLAGS_RELEASE=-O2 -DNDEBUG",
             "-DPERCEPT_BUILD_PYTHON=ON", "-DPERCEPT_BUILD_PROGRAMS=OFF",
             "-DPERCEPT_BUILD_TESTS=OFF", "-DPERCEPT_INSTALL=OFF", "-DPERCEPT_MPI=OFF",
             *shlex.split(os.environ.get("CMAKE_ARGS", ""))], check=True)
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(min(os.cpu_count() or 1, 4))
        subprocess.run(["cmake", "--build", build, "--config", "Release", "--parallel", jobs],
                       check=True)
        package = Path(self.build_lib) / "percept"
        shutil.copytree(build / "python/percept", package, dirs_exist_ok=True)
        shutil.copy(ROOT / "examples/data/CREDITS.md", package)  # Of the default network's images.


setup(version=re.findall(r"percept VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      ext_modules=[Extension("percept._core", [])],
      cmdclass={"build_ext": CMakeBuild},
      options={"build": {"build_base": "build/pip"}})
