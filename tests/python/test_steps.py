"""Fields in time, and the steps of ODOG."""
import copy

import numpy as np
import percept
import pytest


def test_a_run_agrees_with_the_model_and_with_its_copy(image):
    model = percept.Model("lhe3d", orientations=5, steps=4, kernel="across", slope=7)
    run = model.start(image).step(2)
    twin = copy.deepcopy(run)
    assert not run.stopped() and run.settle().stopped()
    assert (twin.steps(), run.steps(), run.time()) == (2, 4, pytest.approx(0.6))
    assert np.array_equal(run.percept(), model(image).percept)
    assert np.array_equal(twin.step(2).field(), run.field())
    assert run.field().shape == (5, 33, 46)


def test_a_stepper_of_ones_own_drives_it(image):
    run = percept.start("wc2d", image)
    expected = run.copy().step().field()
    run.set_field(run.field() + 0.15 * run.rate())
    assert np.allclose(run.field(), expected, atol=1e-6)


def test_frames_give_what_the_program_gives(program):
    frames = np.random.default_rng(2).integers(0, 255, (5, 12, 17), dtype=np.uint8)
    np.save("movie.npy", frames)
    program("run", "lhe2d", "movie.npy", "-o", "seen.npy", "--steps-per-frame", 3, "--range=0,300")
    run = percept.start("lhe2d", frames[0], range=(0, 300))
    assert np.array_equal([run.show(f).step(3).percept() for f in frames], np.load("seen.npy"))


def test_a_swing_is_told_even_with_one_step_on_each_frame(image):
    def play(dt):
        run = percept.start("wc2d", image, dt=dt, m=0.5)
        for frame in [image, 1 - image]:
            run.show(frame).step()

    play(0.1)
    with pytest.warns(percept.PerceptWarning, match="overshoots"):
        play(0.6)
    with pytest.raises(ValueError, match="swings"):
        play(1)


def test_progress_may_look_and_may_stop_between_steps(image):
    run = percept.start("wc2d", image)

    def watch(done, total):
        if run.steps() == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run.step(10, progress=watch)
    assert np.array_equal(run.percept(), percept.wc2d(image, steps=3).percept)


def test_mistakes(image):
    run = percept.start("wc2d", image)
    for mistake, cause in [(lambda: percept.start("odog", image), "does not run in time"),
                           (lambda: run.show(image.T), "46 x 33"),
                           (lambda: run.show(255 * image), "grey levels"),
                           (lambda: run.set_field(np.zeros((2, 33, 46))), "2 x 33 x 46"),
                           (lambda: run.rate(np.full((1, 33, 46), np.nan)), "finite"),
                           (lambda: run.step(-1), "count"),
                           (lambda: percept.start("wc2d", image, dt=1).step(30), "swings"),
                           (lambda: percept.OdogSteps("dog"), "flodog"),
                           (lambda: percept.OdogSteps(ppd=0), "ppd"),
                           (lambda: percept.OdogSteps(k=None), "k is None"),
                           (lambda: percept.OdogSteps().channels({"img": image, "ppd": 8}), "ppd"),
                           (lambda: percept.OdogSteps().normalise(image), "6, 7")]:
        with pytest.raises(ValueError, match=cause):
            mistake()


@pytest.mark.parametrize("model", ["odog", "lodog", "flodog"])
def test_the_steps_of_odog_give_the_model(image, model):
    options = {"ppd": 4, "display": 13, "padding": "auto"}
    steps = percept.OdogSteps(model, **options)
    channels = steps.channels(image)
    assert channels.shape == (6, 7, 53, 52)
    assert np.allclose(steps.read_out(steps.normalise(channels), image.shape),
                       percept.run(model, image, **options).percept, atol=3e-4)
