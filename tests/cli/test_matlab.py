"""MAT files as MATLAB, SciPy and h5py write them, whole and damaged."""
import os
import struct
import subprocess
import sys
from pathlib import Path

import h5py
import numpy as np
import scipy.io
from numpy.testing import assert_allclose, assert_array_equal

from harness import BIN, ProgramTest, needs_format

GREYS = np.array([[0, 64, 10], [128, 255, 200]], np.uint8)


def mat5(order, kind, shape, element, values):
    """One array of the class `kind`, whose values are stored as `element`."""
    body = struct.pack(f"{order}9I", 6, 8, kind, 0, 5, 8, *shape, 1 << 16 | 1) + b"a\0\0\0"
    body += struct.pack(f"{order}2I", element, len(values)) + values + bytes(-len(values) % 8)
    return (b"MATLAB 5.0 MAT-file".ljust(124)
            + struct.pack(f"{order}2H2I", 0x100, 0x4D49, 14, len(body)) + body)


def labelled(node, kind):
    node.attrs["MATLAB_class"] = np.bytes_(kind)
    return node


def label_file(name):
    with open(name, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


class Matlab(ProgramTest):
    def check(self, line, expected=GREYS / 255):
        assert_array_equal(self.output(f"convert {line}"), expected)

    def test_classes_and_shapes(self):
        wide = np.tile(GREYS, (3, 2))
        arrays = {"grey": GREYS, "real": GREYS / 255, "on": GREYS > 99, "z": GREYS * 1j,
                  "colour": np.dstack([GREYS, 0 * GREYS, GREYS]), "stack": np.dstack([wide, ~wide])}
        for compressed in False, True:
            scipy.io.savemat("a.mat", arrays, do_compression=compressed)
            self.fails("convert a.mat -o b.npy", "'grey'", "'stack'", "--variable")
            self.fails("convert a.mat -o b.npy --variable z", "complex")
            self.fails("convert a.mat -o b.npy --variable stack", "stack", "--frame")
            self.fails("convert a.mat -o b.npy --variable stack --frame 2", "no frame")
            self.check("a.mat --variable grey")
            self.check("a.mat --variable real")
            self.check("a.mat --variable on", GREYS > 99)
            self.check("a.mat --variable stack --frame 1", ~wide / 255)
            self.check("a.mat --variable stack --frame-axis first --frame 1",
                       arrays["stack"][1] / 255)
            assert_allclose(self.output("convert a.mat --variable colour"), 0.413 * GREYS / 255)
            Path("a.mat").write_bytes(Path("a.mat").read_bytes()[:-9])
            self.fails("convert a.mat -o b.npy --variable stack --frame 1", "truncated")

    def test_three_grey_frames_are_no_colour_image(self):
        scipy.io.savemat("three.mat", {"frames": np.ones((8, 9, 1, 3)) * [0.1, 0.5, 0.9]})
        assert_allclose(self.output("convert three.mat --frame 0"), 0.1)
        self.fails("convert three.mat -o b.npy", "--frame")

    def test_doubles_stored_as_integers_in_either_byte_order(self):
        for order in "<>":
            values = GREYS.T.astype(f"{order}i2").tobytes()
            Path("a.mat").write_bytes(mat5(order, 6, (2, 3), 3, values))
            self.check("a.mat", GREYS)

    def test_structs_and_cells(self):
        cells = np.empty(2, object)
        cells[:] = "text", {"im": GREYS}
        several = np.array([(~GREYS,), (GREYS,)], [("im", object)])
        for compressed in False, True:
            scipy.io.savemat("a.mat", {"stim": {"name": "x", "none": [], "im": GREYS}, "c": cells,
                                       "s": several}, do_compression=compressed)
            self.fails("convert a.mat -o b.npy", "'stim.im'", "'c{2}.im'", "'s(2).im'")
            self.fails("convert a.mat -o b.npy --variable stim", "struct", "'stim.im'")
            self.fails("convert a.mat -o b.npy --variable c{1}", "text")
            for name in "stim.im", "c{2}.im", "s(2).im":
                self.check(f"a.mat --variable {name}")

    def test_damage_is_refused(self):
        image = self.random.random((20, 20))
        for saved, option in ({"a": image}, ""), ({"s": {"a": image, "b": 1}}, "--variable s.a"):
            scipy.io.savemat("a.mat", saved, do_compression=True)
            whole = Path("a.mat").read_bytes()
            for at in np.linspace(300, len(whole) - 2, 8, dtype=int):
                for tail in bytes(len(whole) - at), bytes([whole[at] ^ 4]) + whole[at + 1:]:
                    Path("a.mat").write_bytes(whole[:at] + tail)
                    self.fails(f"convert a.mat -o b.npy {option}", "damaged")
        for shape in (6, 6), (2, 2):
            Path("a.mat").write_bytes(mat5("<", 6, shape, 9, np.ones(16).tobytes()))
            self.fails("convert a.mat -o b.npy", "damaged", str(shape))

    def test_a_stored_ppd_is_mentioned(self):
        stimulus = {"img": np.eye(16), "ppd": (20, 20)}
        scipy.io.savemat("a.mat", stimulus)
        scipy.io.savemat("b.mat", {"stim": stimulus})
        np.savez("a.npz", img=np.eye(16), ppd=20)
        for file, name in ("a.mat", "img"), ("b.mat", "stim.img"), ("a.npz", "img"):
            self.warns(f"run edges {file} --variable {name} -o b.npy", "--ppd 20")
            self.ok(f"run edges {file} --variable {name} -o b.npy --ppd 20")
        np.save("mask.npy", np.repeat([[0, 1, 0, 0, 2, 0, 0, 0]], 2, 1).repeat(16, 0))
        Path("trials.csv").write_text("image,mask,expected\na.mat,mask.npy,1\n")
        self.warns("score wc2d:steps=0 --folder . --variable img -o out", "ppd of 20")

    @needs_format("HDF5")
    def test_a_long_stack_of_version_7_3(self):
        with h5py.File("a.mat", "w", userblock_size=512) as file:
            stack = file.create_dataset("a", (400, 512, 512), "f8", chunks=(1, 512, 512))
            labelled(stack, "double")[9] = 0.5
        label_file("a.mat")
        child = subprocess.Popen([BIN / "percept", *"convert a.mat --frame 9 -o b.npy".split()])
        _, child.returncode, usage = os.wait4(child.pid, 0)
        self.assertEqual((child.returncode, np.load("b.npy").min()), (0, 0.5))
        megabytes = usage.ru_maxrss >> (20 if sys.platform == "darwin" else 10)
        self.assertLess(megabytes, 400)  # The stack takes 800.

    @needs_format("HDF5")
    def test_version_7_3(self):
        with h5py.File("a.mat", "w", userblock_size=512) as file:
            def image(name):
                return labelled(file.create_dataset(name, data=GREYS.T, compression=9), "uint8")

            def references(name):
                return file.create_dataset(name, data=[[hidden], [hidden]], dtype=h5py.ref_dtype)

            hidden = image("#refs#/a").ref
            packed = image("img").id.get_chunk_info(0)
            image("stim/im")
            labelled(references("c"), "cell")
            references("s/im")
            file["notes"] = [1, 2, 3]
            labelled(file.create_group("f"), "function_handle")
            for name in "stim", "s":
                labelled(file[name], "struct")
            stored = file["img"].id.read_direct_chunk(packed.chunk_offset)[1]
        label_file("a.mat")
        self.fails("convert a.mat -o b.npy", "'c{1}', 'c{2}', 'f', 'img', 'notes', 's(1).im'")
        self.fails("convert a.mat -o b.npy --variable f", "not numeric")
        for name in "img", "stim.im", "c{2}", "s(2).im":
            self.check(f"a.mat --variable {name}")
        whole = Path("a.mat").read_bytes()
        for damaged in whole[:1500], whole.replace(stored, stored[:-4] + bytes(4)):
            Path("a.mat").write_bytes(damaged)
            self.fails("convert a.mat -o b.npy --variable img", "damaged")

    def test_writing(self):
        np.save("a.npy", GREYS / 255)
        self.ok("convert a.npy -o a.mat")
        assert_array_equal(scipy.io.loadmat("a.mat")["image"], GREYS / 255)
        self.ok("stimulus white -o a.npy --mask m.mat")
        assert_array_equal(np.unique(scipy.io.loadmat("m.mat")["mask"]), [0, 1, 2])

    @needs_format("HDF5")
    def test_writing_version_7_3(self):
        np.save("a.npy", GREYS / 255)
        self.ok("convert a.npy -o a.mat --mat-version 7.3")
        with h5py.File("a.mat") as file:
            assert_array_equal(file["image"][()].T, GREYS / 255)
            self.assertEqual(file["image"].attrs["MATLAB_class"], b"double")
        self.check("a.mat")
