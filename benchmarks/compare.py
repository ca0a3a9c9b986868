"""Times the library against its peers, and prints the ratios: compare.py BIN_DIR [NAME...]

A NAME is a benchmark program without its `bench_`, `solvers` or `scaling`. Both sides get one
thread and the same inputs, and each is given its best time of several. The exit status is 1 if
results disagree.
"""
import ctypes
import importlib.util
import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path
from typing import Any, Callable

import cv2
import numpy as np
from threadpoolctl import threadpool_info, threadpool_limits

import scaling
import solvers
from peers import Array, Timed, difference

# Benchmarks whose peer is another of ours: the end of each one's name, and what to call the peer.
OWN_PAIRS = {
    "/two-threads": ("", "one thread"),
    "/own": ("/ours", "our own part"),
    "/gradient": ("/run", "one run; the aim is 0.2x"),
    "/appearance": ("/flodog", "our FLODOG"),
    "/expansion": ("/levels", "a smoothing for each level"),
}


def run_ours(program: Path, folder: str) -> dict[str, dict[str, Any]]:
    """The fastest repetition of each benchmark."""
    output = subprocess.run(
        [
            program,
            "--benchmark_format=json",
            "--benchmark_repetitions=5",
            "--benchmark_min_time=0.1",
            "--benchmark_enable_random_interleaving=true",
        ],
        env={**os.environ, "PERCEPT_BENCH_DATA": folder},
        check=True,
        stdout=subprocess.PIPE,
    ).stdout
    runs = [run for run in json.loads(output)["benchmarks"] if run["run_type"] == "iteration"]
    runs.sort(key=lambda run: -float(run["real_time"]))
    return {run["name"].removesuffix("/real_time"): run for run in runs}


@cache
def run_peer(peer: Callable[[], Array | Timed]) -> Timed:
    """The best of up to 20 runs, for as long as three seconds allow."""
    runs: list[Timed] = []
    deadline = time.perf_counter() + 3
    while len(runs) < 20 and (not runs or time.perf_counter() < deadline):
        start = time.perf_counter()
        result = peer()
        seconds = time.perf_counter() - start
        runs.append(result if isinstance(result, Timed) else Timed(result, seconds))
        runs = [min(runs, key=lambda run: run.seconds)] * len(runs)
    return runs[0]


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def verdict(ratio: float, target: float | None) -> str:
    return "" if target is None else f"{target:g}x" + ("" if ratio >= target else " MISSED")


@cache
def gemm_peak() -> float:
    """NumPy's best rate in single precision, in flops a second."""
    square = np.ones((1024, 1024), np.float32)
    return 2 * 1024.0**3 / run_peer(lambda: square @ square).seconds


def compare(name: str, programs: Path) -> bool:
    agree = True
    with tempfile.TemporaryDirectory() as folder:

        def load(stem: str) -> Array:
            return np.asarray(np.load(Path(folder) / f"{stem.replace('/', '_')}.npy"))

        ours = run_ours(programs / f"bench_{name}", folder)
        print(f"\n{name}\n")
        row("benchmark", "ms", "peer", "peer ms", "ratio", "target", "difference")
        row(*["---"] * 7)
        peers = importlib.util.find_spec(f"peers.{name}")
        for case in importlib.import_module(peers.name).cases(load) if peers else []:
            theirs, ms = run_peer(case.run), ours[case.name]["real_time"]
            ratio = 1000 * theirs.seconds / ms
            note = ""
            if case.tolerance is not None:
                error = difference(load(case.name), theirs.values)
                note = f"{error:.0e}" + ("" if error <= case.tolerance else " DISAGREES")
                agree &= error <= case.tolerance
            target = verdict(ratio, case.target)
            if case.flops:
                target += f"; {1e3 * case.flops / ms / gemm_peak():.0%} of NumPy's GEMM peak"
            if case.ffts:
                target += f"; {case.ffts * ours['fftw']['real_time'] / ms:.0%} of FFTW's rate"
            row(
                case.name,
                f"{ms:.4g}",
                case.peer,
                f"{1000 * theirs.seconds:.5g}",
                f"{ratio:.1f}x",
                target,
                note,
            )
        for label, run in sorted(ours.items()):
            for suffix, (other, peer) in OWN_PAIRS.items():
                if label.endswith(suffix):
                    ms, base = run["real_time"], ours[label[:-len(suffix)] + other]["real_time"]
                    row(label, f"{ms:.4g}", peer, f"{base:.5g}", f"{base / ms:.2f}x", "", "")
    return agree


def keep_freed_arrays() -> None:
    """Spares the peers glibc's page faults, which on some machines outweigh their arithmetic."""
    if platform.libc_ver()[0] == "glibc":
        trim_threshold, mmap_max = -1, -4
        ctypes.CDLL(None).mallopt(trim_threshold, 2**31 - 1)
        ctypes.CDLL(None).mallopt(mmap_max, 0)


def main() -> int:
    programs = Path(sys.argv[1])
    cv2.setNumThreads(1)
    keep_freed_arrays()
    known = sorted(path.stem for path in Path(__file__).parent.glob("*.cpp"))
    known += ["solvers", "scaling"]
    kernels = {pool["architecture"] for pool in threadpool_info() if "architecture" in pool}
    print(f"\n{programs}, against BLAS kernels for {', '.join(kernels) or 'an unknown processor'}")
    agree = True
    for name in sys.argv[2:] or known:
        if name not in known:
            sys.exit(f"there is no benchmark '{name}'; choose from {', '.join(known)}")
        if name == "scaling":
            scaling.report(programs / "percept")
        elif name == "solvers":
            with threadpool_limits(1):
                agree &= solvers.report(programs.parent / "python")
        elif name == "kernels":
            subprocess.run([programs / "bench_kernels"], check=True)
        else:
            with threadpool_limits(1):
                agree &= compare(name, programs)
    return 0 if agree else 1


if __name__ == "__main__":
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # For libraries that the peers load later.
    sys.exit(main())
