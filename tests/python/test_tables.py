"""score, fit and sweep, with our models and the user's."""
import pickle
import threading

import numpy as np
import pandas as pd
import percept
import pytest
from scipy.ndimage import uniform_filter

QUICK = {"ppd": 16, "trials": "labelled"}


def contrast(image, ppd, width=1.0):
    return image - uniform_filter(image, round(width * ppd))


def test_a_function_scores_as_the_model_that_it_wraps(program):
    threads = set()

    def mine(image, ppd):
        threads.add(threading.get_ident())
        return percept.edges(image, ppd=ppd)

    scores = percept.score(["edges", mine], ppd=16, noise_samples=1, trials="measured")
    assert threads == {threading.get_ident()}
    assert {**scores[0], "model": "mine"} == scores[1]
    assert "<p>Fitted to the measured trials: edges" in scores._repr_html_()
    program("score", "edges", "--ppd", 16, "--noise-samples", 1, "--trials", "measured",
            "-o", "out")
    theirs = pd.read_csv("out/people.csv").set_index("model")
    ours = pd.DataFrame(scores).set_index("model")
    pd.testing.assert_frame_equal(ours.loc[theirs.index, theirs.columns], theirs)
    assert len(pd.DataFrame(scores.trials).query("model == 'mine' and verdict != ''")) == 23
    assert pickle.loads(pickle.dumps(scores)).trials == scores.trials


def test_names_stay_apart_and_stay_text():
    def odog(image, ppd):
        return -contrast(image, ppd)

    scores = percept.score([contrast, odog, lambda i, p: i, lambda i, p: i], **QUICK)
    assert [row["model"] for row in scores[:4]] == ["contrast", "odog (2)", "lambda", "lambda (2)"]
    assert scores[0]["cosine"] == -scores[1]["cosine"] != 0
    scores = percept.score({"<b>: 1": contrast, "ours": percept.Model("wc2d", steps=1)}, **QUICK)
    assert [row["model"] for row in scores[:2]] == ["<b>: 1", "ours"]
    assert "<b>" not in scores._repr_html_()


def test_geometric_trials():
    frame = pd.DataFrame(percept.score("size:preset=general"))
    assert (frame.rms < frame.null_rms).all() and len(frame) >= 2


@pytest.mark.parametrize("function, error, cause", [
    (lambda image, ppd: image[1:], ValueError, "shape"), (lambda i, p: None, ValueError, "None"),
    (lambda image, ppd: image * np.nan, ValueError, "NaN"), (3, ValueError, "no model"),
    (lambda image, ppd: {}["key"], KeyError, "key")])
def test_a_broken_function_stops_the_score(function, error, cause):
    with pytest.raises(error, match=cause):
        percept.score([function], **QUICK)


def test_a_fit_finds_the_sign():
    def scaled(image, ppd, my_gain):
        return my_gain * contrast(image, ppd)

    right = [row["illusions_right"] for row in
             percept.score([lambda i, p: scaled(i, p, 1), lambda i, p: scaled(i, p, -1)], **QUICK)]
    found = percept.fit(scaled, {"my_gain": (-1, 2)}, iterations=2, samples=4, resamples=0, **QUICK)
    assert (found.values["my_gain"] > 0) == (right[0] > right[1])
    assert percept.score(found.model, **QUICK)[0]["illusions_right"] == max(right[:2])
    assert pd.DataFrame(found.parameters).parameter.tolist() == ["my_gain"]


def test_a_fit_of_ours_equals_the_programs(program):
    found = percept.fit("wc2d:steps=1", {"lambda_": (0.1, 1)}, iterations=1, samples=0,
                        resamples=0, ppd=16)
    told = program("fit", "wc2d:steps=1", "--vary", "lambda=0.1:1", "--iterations", 1, "--samples",
                   0, "--resamples", 0, "--ppd", 16, "-o", "out")
    assert [found.values["lambda_"]] == told["results"]["values"]
    assert float(found.model.options["lambda_"]) == pytest.approx(found.values["lambda_"], 1e-3)


def test_a_sweep_equals_the_programs(program):
    white = percept.stimulus("white-thick", ppd=16)
    np.save("in.npy", white["img"])
    np.save("mask.npy", white["target_mask"])
    program("sweep", "lhe2d:steps=2", "in.npy", "--vary", "m=0.5,1.5", "--vary", "dt=0.1,0.2",
            "--seeds", 2, "--mask", "mask.npy", "-o", "out.csv")
    ours = pd.DataFrame(percept.sweep("lhe2d", {"in.npy": white},
                                      {"m": np.array([0.5, 1.5]), "dt": [0.1, 0.2]},
                                      mask="mask.npy", seeds=2, steps=2))
    pd.testing.assert_frame_equal(ours, pd.read_csv("out.csv", keep_default_na=False),
                                  check_dtype=False)


def test_a_sweep_of_a_function_and_of_failures(image):
    figures = [percept.stimulus("white-thick", ppd=ppd) for ppd in (16, 24)]
    rows = percept.sweep(contrast, figures, {"width": [0.5, 2]})
    seen, mask = contrast(figures[1]["img"], 24, 2), figures[1]["target_mask"]
    assert rows[3]["effect"] == pytest.approx(seen[mask == 1].mean() - seen[mask == 2].mean(), 1e-5)
    with pytest.warns(percept.PerceptWarning, match="1 of 2 runs failed"):
        rows = percept.sweep("wc2d", image.tolist(), {"dt": [0.2, -1]})
    assert rows[0]["error"] == "" and "dt" in rows[1]["error"] and rows[1]["mean"] is None
    for vary, cause in ({"dt": [-1]}, "every run"), ({"td": [1]}, "no option"), ({"dt": 1}, "list"):
        with pytest.raises(ValueError, match=cause):
            percept.sweep("wc2d", image, vary)


def test_a_sweep_pairs_folders_by_name(tmp_path):
    labels = np.repeat([[0, 1, 0, 2, 0]], 4, axis=1).repeat(8, axis=0)
    for folder, suffix, array in ("im", "", labels / 4), ("mk", "-mask", labels):
        (tmp_path / folder).mkdir()
        np.save(tmp_path / folder / f"a{suffix}", array)
        np.save(tmp_path / folder / f"a-mirrored{suffix}", array[:, ::-1])
    table = percept.sweep("wc2d", tmp_path / "im", mask=tmp_path / "mk", steps=0)
    assert [(row["mask"], row["effect"]) for row in table] == [
        (str(tmp_path / "mk" / name), -0.25) for name in ("a-mirrored-mask.npy", "a-mask.npy")]
    (tmp_path / "mk/a-mask.npy").rename(tmp_path / "mk/b-mask.npy")
    with pytest.raises(ValueError, match="no mask is named after it"):
        percept.sweep("wc2d", tmp_path / "im", mask=tmp_path / "mk", steps=0)


def test_a_mask_picks_what_a_sweep_of_geometry_reports():
    figure = percept.stimulus("measured-delboeuf", size=400)
    (row,) = percept.sweep("geometry", figure)
    ratios = percept.geometry(figure, mask=figure).results["size_ratios"]
    assert [value for name, value in row.items() if name.startswith("size_ratios")] == ratios
