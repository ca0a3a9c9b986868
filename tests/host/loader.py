"""Loads a plug-in beside the module, and loads and unloads a hidden one: loader.py OPEN HIDDEN"""
import _ctypes
import ctypes
import os
import sys
import time
import warnings

import numpy as np


def brightness(library):
    library.plugin_brightness.restype = ctypes.c_float
    return library.plugin_brightness()


def threads():
    return len(os.listdir("/proc/self/task"))


before = threads()
for _ in range(3):
    hidden = ctypes.CDLL(sys.argv[2])
    expected = brightness(hidden)
    assert threads() == before + 2
    _ctypes.dlclose(hidden._handle)
    assert sys.argv[2] not in open("/proc/self/maps").read()
    time.sleep(0.05)
    assert threads() == before
    if os.fork() == 0:  # Its handlers have gone with it.
        os._exit(0)
    assert os.wait()[1] == 0

plugin = ctypes.CDLL(sys.argv[1], ctypes.RTLD_GLOBAL)
import percept  # noqa: E402

warnings.simplefilter("ignore")  # The padding is far from this ground.
image = np.zeros((30, 30), np.float32)
image[10:20, 10:20] = 0.5
for _ in range(2):
    assert abs(percept.flodog(image, ppd=2, padding=0.5).percept[15, 15] / expected - 1) < 1e-3
    assert brightness(plugin) == expected
