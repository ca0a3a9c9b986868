"""Every part takes what the models take, and nothing loses a unit or an orientation unseen."""
import datetime
import pickle

import numpy as np
import percept
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image, ImageOps
from scipy import io, sparse


def through_matlab(**values):
    io.savemat("values.mat", values)
    return io.loadmat("values.mat")


def test_the_parts_take_what_loadmat_gives(image):
    b = image[:, 7] - 2 * image[:, 3]
    m = through_matlab(a=image, single=image.astype("f4"), s=sparse.csc_matrix(image), b=b, k=4.0,
                       shape=[2.0, 23.0], w=[[0, 0], [1.5, 0]], drive=1.5, tau=10.0)
    wanted = percept.omp(image, b, atoms=4).x
    for matrix in m["a"], m["s"]:
        assert_allclose(percept.omp(matrix, m["b"], atoms=m["k"]).x, wanted, atol=1e-12)
    assert percept.total_variation(m["a"], 0 * m["b"], m["shape"]).x.shape == (2, 23)
    for name, plain in ("a", image), ("single", image.astype("f4")):
        assert_array_equal(percept.CakeLift(m["k"]).lift(m[name]), percept.CakeLift(4).lift(plain))
    assert_array_equal(percept.LifNetwork(m["w"], tau=m["tau"]).run(m["drive"]).spikes,
                       percept.LifNetwork([[0, 0], [1.5, 0]], tau=10).run(1.5).spikes)
    fitted = percept.sweep(lambda *_: m["a"], image)
    assert fitted[0]["mean"] == pytest.approx(image.mean())


def test_lifts_take_files_and_colour(image):
    lift = percept.CakeLift(4)
    rgb = (255 * np.dstack([image, image[::-1], 1 - image])).astype("u1")
    grey = rgb @ [0.299, 0.587, 0.114]
    Image.fromarray(rgb).save("colour.png")
    palette = Image.fromarray(rgb).quantize()
    for given, wanted in [
            ("colour.png", grey / 255), (rgb, grey), ({"img": rgb / 255}, grey / 255),
            (Image.open("colour.png"), grey), (rgb[..., :1], rgb[..., 0]),
            (palette, np.asarray(palette.convert("RGB")) @ [0.299, 0.587, 0.114])]:
        assert_allclose(lift.project(lift.lift(given)), wanted, 1e-6)


def seen(image):
    return percept.wc2d(image, steps=1).percept


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("path", ["image.jpg", "image.png", "image.tif"])
def test_a_pillow_image_stands_as_its_file_does(path, orientation, image):
    exif = Image.Exif()
    exif[0x0112] = orientation
    Image.fromarray((255 * image).astype("u1")).save(path, exif=exif)
    assert_allclose(seen(Image.open(path)), seen(path), atol=0.01)


def test_a_pillow_image_that_has_left_its_file(image):
    exif = Image.Exif()
    exif[0x0112] = 6
    Image.fromarray((255 * image).astype("u1")).save("image.png", exif=exif)
    assert_array_equal(seen(ImageOps.exif_transpose(Image.open("image.png"))), seen("image.png"))
    with pytest.warns(percept.PerceptWarning, match="EXIF"):
        assert_array_equal(seen(Image.open("image.png").convert("L")), seen("image.png"))


def test_a_pillow_image_of_16_bits(image):
    Image.fromarray((65535 * image).astype("u2")).save("image.png")
    assert_array_equal(seen(Image.open("image.png")), seen("image.png"))


class Dimension:
    def __init__(self, is_dimensionless):
        self.is_dimensionless = is_dimensionless


def quantity(value, **marks):
    """As libraries of units build theirs."""
    return np.asarray(value).view(type("Quantity", (np.ndarray,), marks))


@pytest.mark.parametrize("time", [
    quantity(0.005, dim=Dimension(False)), quantity(0.005, unit=object()),
    quantity(0.005, units=object()), np.timedelta64(5, "s"), datetime.timedelta(seconds=5)])
def test_a_unit_is_refused(time, image):
    network = percept.LifNetwork([[1]])
    for use in (lambda: percept.LifNetwork([[1]], refractory=time),
                lambda: percept.LifNetwork([[1]], [[time]]), lambda: network.run(time),
                lambda: network.run(2, [time]), lambda: percept.GaborLift(sigma=time),
                lambda: percept.compressive(image, tau=time),
                lambda: percept.sweep("compressive", image, {"tau": [time]}),
                lambda: percept.fit("compressive", {"tau": (time, time)}),
                lambda: percept.edges({"img": image, "ppd": time})):
        with pytest.raises(ValueError, match="unit"):
            use()


def test_a_pure_number_or_a_label_is_no_unit():
    for five in quantity(5, dim=Dimension(True)), quantity(5, units="ms"):
        assert percept.LifNetwork([[0]], refractory=five).run(3).counts[0] == 15


def test_delays_are_those_of_the_synapses():
    with pytest.warns(percept.PerceptWarning, match="row 0 and column 1"):
        percept.LifNetwork([[0, 0], [1.1, 0]], [[0, 4], [0, 0]])
    pair = [1, 1], [0, 0]
    weights, delays = (sparse.coo_matrix((v, pair), (2, 2)) for v in ([0.6, 0.6], [2.0, 3.0]))
    network = pickle.loads(pickle.dumps(percept.LifNetwork(weights, delays)))
    assert_allclose(network.run([1.5, 0]).spikes[1], [1, 20 * np.log(3) + 3])
    with pytest.raises(ValueError, match="same synapses"):
        percept.LifNetwork(weights.tocsr(), delays)
