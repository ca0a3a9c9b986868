"""The GIL, signals, progress, forks and the end of the interpreter."""
import io
import multiprocessing.pool
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import percept
import pytest
from tqdm import tqdm

FOREVER = {"steps": 10**8}


@pytest.mark.parametrize("work", [
    lambda image: percept.lhe3d(image, **FOREVER),
    lambda image: percept.lhe3d(image, progress=lambda done, total: None, **FOREVER),
    lambda image: percept.sweep("lhe3d", image, seeds=4, **FOREVER),
    lambda image: percept.score(percept.Model("lhe2d", **FOREVER), ppd=16, trials="labelled"),
    lambda image: percept.train(np.tile(image, (2, 2)), batches=10**8),
    lambda image: percept.l1(image, image[:, 0], max_iterations=10**9, tolerance=0, lambda_=1e-12),
    lambda image: percept.LifNetwork(np.zeros((99, 99)), duration=1e9, record=False).run(2)])
def test_ctrl_c_stops_endless_work(work, image):
    # The timer is Python code, so it can fire only if the work has let go of the GIL.
    timer = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            work(image)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, before)
    assert percept.lhe3d(image, steps=2).results["iterations"] == 2


def test_progress(image):
    calls = []
    percept.lhe2d(image, steps=3, progress=lambda *a: calls.append((*a, threading.get_ident())))
    assert calls == [(done, 3, threading.get_ident()) for done in range(4)]
    with tqdm(file=io.StringIO()) as bar:
        percept.lhe2d(image, steps=5, progress=bar)
        assert (bar.n, bar.total) == (5, 5)
    with pytest.raises(ZeroDivisionError):
        percept.lhe2d(image, progress=lambda done, total: 1 / (done - 2), **FOREVER)


def test_many_threads_and_a_fork(image):
    wanted = percept.lhe3d(image).percept
    for pool in (multiprocessing.pool.ThreadPool(4), multiprocessing.get_context("fork").Pool(2)):
        with pool:
            for seen in pool.map_async(percept.lhe3d, [image] * 4).get(120):
                np.testing.assert_array_equal(seen.percept, wanted)


@pytest.mark.parametrize("work", ["one long run", "many short runs", "progress", "in a callback",
                                  "sweep", "awaited"])
def test_the_interpreter_ends_while_a_daemon_thread_works(work):
    host = subprocess.run([sys.executable, Path(__file__).with_name("daemon_host.py"), work],
                          capture_output=True, text=True, timeout=300)
    assert (host.returncode, host.stderr) == (7, "")
    assert host.stdout == ("9\n" if work == "awaited" else "")
