"""A host that ends while a daemon thread is in our code: daemon_host.py WORK"""
import atexit
import sys
import threading
import time

results = []
# Registered before the import, so it runs after any handler of ours.
atexit.register(lambda: sys.argv[1] == "awaited" and (thread.join(), print(len(results))))

import numpy as np  # noqa: E402
import percept  # noqa: E402

image = np.indices((90, 70)).sum(0) % 7 / 7


def many_short_runs():
    while True:
        percept.wc2d(image[:8, :8], steps=1)


def spin(*_):
    while True:
        time.sleep(0)


class Slow:
    """Keeps the interpreter ending for long enough that the thread asks for the GIL."""

    def __del__(self, sleep=time.sleep):
        sleep(0.1)


WORK = {
    "one long run": lambda: percept.lhe3d(image, steps=10**8),
    "many short runs": many_short_runs,
    "progress": lambda: percept.lhe2d(image, steps=10**8, progress=lambda done, total: None),
    "in a callback": lambda: percept.sweep(spin, image, seeds=4),
    "sweep": lambda: percept.sweep("flodog", image, seeds=10**4, ppd=2),
    "awaited": lambda: results.extend(percept.lhe3d(image, steps=9) for _ in range(9)),
}
thread = threading.Thread(target=WORK[sys.argv[1]], daemon=True)
thread.start()
time.sleep(0.1)
sys.modules["kept until the end"] = Slow()
sys.exit(7)
