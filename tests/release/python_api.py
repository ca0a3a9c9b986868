"""What the Python module offers: the signature of each public name, and what its parts compute."""
import inspect

import numpy as np

SPECIAL = "__init__", "__call__", "__array__", "__bytes__"


def parameters(function):
    """Such as ["image", "*seed=0"], where a star marks what can be given only by its keyword."""
    return [
        "*" * (p.kind == p.KEYWORD_ONLY) + p.name + f"={p.default}" * (p.default is not p.empty)
        for p in inspect.signature(function).parameters.values()
        if p.kind != p.VAR_KEYWORD
    ]


def signatures(percept):
    found = {}
    for module in percept, percept.models, percept.stimuli:
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = parameters(thing) if inspect.isfunction(thing) else []
            for owner in inspect.getmro(thing)[::-1] if inspect.isclass(thing) else ():
                if not owner.__module__.startswith("percept"):
                    continue
                found.update({f"{path}.{field}": [] for field in
                              getattr(owner, "__annotations__", ()) if field[0] != "_"})
                for key, member in vars(owner).items():
                    if inspect.isfunction(member) and (key[0] != "_" or key in SPECIAL):
                        found[f"{path}.{key}"] = parameters(member)
    return found


def results(percept):
    """Arrays by name, from inputs that do not depend on NumPy's generators."""
    noise = (np.arange(1.0, 1801) ** 2 * np.sqrt(2)) % 1
    image, matrix = noise[:120].reshape(10, 12), noise.reshape(30, 60) - 0.5
    b = matrix[:, [3, 17, 40]] @ [1, -2, 0.5]
    found = {
        "omp": percept.omp(matrix, b).x,
        "l1": percept.l1(matrix, b, lambda_=0.05).x,
        "total_variation": percept.total_variation(matrix, b, (6, 10), lambda_=0.1,
                                                   max_iterations=9999).x,
        "energy": percept.GaborLift(4).energy(image),
    }
    for lift in percept.CakeLift(4), percept.GaborLift(4), percept.EdgeLift(4):
        found[type(lift).__name__] = lift.lift(image)
    weights = matrix[:6, :6] / 2
    for name, delays in ("at once", None), ("delayed", 3 * image[:6, :6]):
        network = percept.LifNetwork(weights, delays, refractory=1, duration=80)
        activity = network.run({0: 1 + image[0, :6], 40: 3})
        found[f"spikes, {name}"] = activity.spikes
        found[f"drive, {name}"] = network.estimate_drive(activity)
    return found
