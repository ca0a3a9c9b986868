"""Files that other libraries write, and ours as they read them."""
import json
import os
import resource
import signal
import struct
import subprocess
import unittest
import zlib
from pathlib import Path

import numpy as np
import tifffile
from numpy.testing import assert_allclose
from PIL import Image, ImageOps

from harness import BIN, DATA, ProgramTest

LUMA = np.array([0.299, 0.587, 0.114])


def png(cols, rows, depth, colour, data, interlace=0):
    def chunk(kind, body):
        return (
            struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))
        )

    header = struct.pack(">IIBBBBB", cols, rows, depth, colour, 0, 0, interlace)
    return (
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", header)
        + chunk(b"IDAT", zlib.compress(data))
        + chunk(b"IEND", b"")
    )


class Reading(ProgramTest):
    def setUp(self):
        super().setUp()
        self.rgb = self.random.integers(0, 256, (21, 37, 3), dtype=np.uint8)

    def check(self, name, expected, tolerance=1e-12):
        assert_allclose(self.output(f"convert {name}"), expected, atol=tolerance, rtol=0)

    def test_pillow_modes_by_content(self):
        for form in "PNG", "TIFF", "PPM":
            for mode in ("1", "L", "RGB") + (() if form == "PPM" else ("P", "RGBA", "LA")):
                with self.subTest(form=form, mode=mode):
                    image = Image.fromarray(self.rgb).convert(mode)
                    image.save("misnamed.csv", form)
                    # Pillow widens a TIFF palette by 256, not 257.
                    self.check(
                        "misnamed.csv",
                        np.asarray(image.convert("RGB")) @ LUMA / 255,
                        4e-3 if (form, mode) == ("TIFF", "P") else 1e-12,
                    )

    def test_png_depths_alpha_and_interlace(self):
        for data, expected in [
            (png(4, 1, 2, 0, b"\0\x1b"), [[0, 1 / 3, 2 / 3, 1]]),
            (png(2, 1, 4, 0, b"\0\x5f"), [[1 / 3, 1]]),
            (png(1, 1, 16, 2, b"\0\x41\x02\0\0\0\0"), [[0.299 * 0x4102 / 65535]]),
            (png(2, 1, 8, 4, b"\0\0\0\0\x33"), [[1, 0.8]]),
            (png(2, 2, 8, 0, b"\0\x00\0\x33\0\x66\xff", 1), [[0, 0.2], [0.4, 1]]),
        ]:
            Path("a.png").write_bytes(data)
            self.check("a.png", expected)

    def test_jpeg_rotations_and_colour_spaces(self):
        photo = Image.open(DATA / "pagoda.png").resize((40, 24))
        for orientation in range(1, 9):
            exif = Image.Exif()
            exif[0x0112] = orientation
            photo.save("a.jpg", exif=exif, progressive=orientation % 2)
            self.check("a.jpg", np.asarray(ImageOps.exif_transpose(Image.open("a.jpg"))) / 255)
        for mode in "RGB", "CMYK":
            Image.fromarray(self.rgb).convert(mode).save("a.jpg")
            self.check("a.jpg", np.asarray(Image.open("a.jpg").convert("RGB")) @ LUMA / 255, 4e-3)

    def test_tiff_layouts(self):
        deep = self.rgb.astype(np.uint16) * 201
        for options in (
            {},
            {"tile": (16, 16)},
            {"byteorder": ">"},
            {"compression": "zlib"},
            {"bigtiff": True, "rowsperstrip": 4},
        ):
            tifffile.imwrite("a.tif", deep, photometric="rgb", **options)
            self.check("a.tif", deep @ LUMA / 65535)
            for kind in np.float32, np.float64:
                values = self.random.normal(size=(21, 37)).astype(kind)
                tifffile.imwrite("a.tif", values, **options)
                self.check("a.tif", values)
        tifffile.imwrite(
            "a.tif", deep.transpose(2, 0, 1), photometric="rgb", planarconfig="separate"
        )
        self.check("a.tif", deep @ LUMA / 65535)
        tifffile.imwrite("a.tif", deep[..., 0], photometric="miniswhite")
        self.check("a.tif", 1 - deep[..., 0] / 65535)
        tifffile.imwrite("a.tif", np.zeros((5, 8, 8), np.uint8))
        self.fails("convert a.tif -o b.png", "stack")

    def test_npy_types_and_orders(self):
        for kind in "?", "u1", "i1", "<u2", ">u2", ">i4", "<i8", "<f2", ">f4", "<f8":
            for order in "CF":
                full = np.iinfo(kind).max if np.dtype(kind).kind in "iu" else 1
                values = (self.random.random((5, 7)).round(1) * 0.9 * full).astype(
                    kind, order=order
                )
                np.save("a.npy", values)
                self.check("a.npy", values.astype(float) / full)
        np.save("a.npy", np.asfortranarray(self.rgb))
        self.check("a.npy", self.rgb @ LUMA / 255)

    def test_small_values_in_wide_integers_get_a_warning_with_the_fix(self):
        np.save("a.npy", np.array([[0, 255]]))
        self.assertIn("--range 0,255", self.call("convert a.npy -o b.npy").stderr)
        self.check("a.npy --range 0,255", [[0, 1]])

    def test_every_warning_is_in_the_results_with_its_code(self):
        np.save("a.npy", np.eye(8, dtype="u2") * 4095)
        for line in ("convert a.npy -o b.npy", "run wc2d a.npy --steps 0 -o b.npy",
                     "sweep wc2d:steps=0 a.npy -o t.csv"):
            done = self.call(f"{line} --json")
            results = json.loads(done.stdout)["results"]
            self.assertEqual(results["warning_codes"], ["unfilled-bits"])
            self.assertEqual(f"warning: {results['warnings'][0]}\n", done.stderr)

    def test_advice_reaches_a_sweep_and_fits_a_mask(self):
        np.savez("a.npz", a=np.eye(8), b=np.eye(8))
        self.assertIn("--variable NAME", self.call("sweep wc2d a.npz -o t.csv").stderr)
        self.fails("run wc2d a.npz --variable a --mask a.npz -o b.npy", "--mask-variable NAME")

    def test_bad_files_name_file_and_cause(self):
        Image.open(DATA / "camera.png").save("whole.jpg")
        Path("cut.jpg").write_bytes(Path("whole.jpg").read_bytes()[:9000])
        Path("empty.png").touch()
        Path("huge.png").write_bytes(png(60000, 60000, 8, 0, b""))
        np.save("nan.npy", [[0, np.nan]])
        np.save("complex.npy", [[1j]])
        np.save("stack.npy", np.zeros((5, 6, 7)))
        for name, cause in [
            ("cut.jpg", "truncated"),
            ("empty.png", "empty"),
            ("huge.png", "limit"),
            ("nan.npy", "finite"),
            ("complex.npy", "c16"),
            ("stack.npy", "(5, 6, 7)"),
            ("absent.png", "No such file"),
            (".", "directory"),
        ]:
            self.fails(f"convert {name} -o out.png", name, cause)


class Writing(ProgramTest):
    def test_other_libraries_read_our_files(self):
        values = self.random.random((9, 14))
        np.save("a.npy", values)
        for options, read, tolerance in [
            ("b.png", lambda: np.asarray(Image.open("b.png")) / 255, 0.5 / 255),
            ("b.png --depth 16", lambda: np.asarray(Image.open("b.png")) / 65535, 0.5 / 65535),
            ("b.TIF", lambda: tifffile.imread("b.TIF"), 1e-7),
            ("b.csv", lambda: np.loadtxt("b.csv", delimiter=","), 0),
        ]:
            self.ok(f"convert a.npy -o {options}")
            assert_allclose(read(), values, atol=tolerance, rtol=0)

    def test_a_full_disk_leaves_the_old_file_whole(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

        for name in "old.png", "old.npy", "old.tif", "old.csv":
            Path(name).write_text("old")
            self.fails(
                ["convert", DATA / "camera.png", "-o", name], name, "cannot write", preexec_fn=limit
            )

    @unittest.skipUnless(hasattr(os, "O_TMPFILE"), "needs Linux")
    def test_an_interrupted_write_leaves_nothing(self):
        os.mkfifo("pipe.csv")  # Once full, it holds the program before the mask is renamed.
        line = "stimulus white-thick --ppd 32 -o pipe.csv --mask mask.npy"
        with subprocess.Popen([BIN / "percept", *line.split()]) as child:
            with open("pipe.csv", "rb") as pipe:
                pipe.read(1)
                child.terminate()
                self.assertEqual(child.wait(60), -signal.SIGTERM)
        self.assertEqual(os.listdir(), ["pipe.csv"])

    @unittest.skipUnless(hasattr(os, "setxattr"), "needs Linux")
    def test_a_replaced_file_keeps_its_access_list(self):
        # The owner and user 4321 may write, and the group nothing.
        entries = [(1, 6, -1), (2, 6, 4321), (4, 0, -1), (16, 6, -1), (32, 0, -1)]
        acl = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
        for name in "listed.png", "plain.png":
            Path(name).write_text("old")
        try:
            os.setxattr("listed.png", "system.posix_acl_access", acl)
            os.setxattr(".", "system.posix_acl_default", acl)
        except OSError:
            self.skipTest("this file system has no access lists")
        self.ok("stimulus white -o listed.png --mask plain.png")
        self.assertEqual(os.getxattr("listed.png", "system.posix_acl_access"), acl)
        self.assertNotIn("system.posix_acl_access", os.listxattr("plain.png"))

    def test_a_folder_that_takes_no_new_file_fails_before_the_run(self):
        Path("locked").mkdir()
        Path("locked/old.png").write_text("old")
        os.chmod("locked/old.png", 0o666)
        os.chmod("locked", 0o555)
        self.addCleanup(os.chmod, os.path.abspath("locked"), 0o755)
        # Root may write there, but not even root can make a file in /proc.
        name = "/proc/new.png" if os.geteuid() == 0 else "locked/old.png"
        self.fails(f"run lhe2d absent.png -o {name}", name, "cannot write")

    def test_an_unwritable_mask_leaves_the_old_image_whole(self):
        Path("old.png").write_text("old")
        self.fails("stimulus white -o old.png --mask absent/mask.png", "absent/mask.png")
