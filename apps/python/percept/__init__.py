"""Image-computable models of early vision: an image goes in, and what the model sees comes out.

    white = percept.stimulus("white-thick", ppd=32)
    seen = percept.lhe3d(white, sigma_omega=50)       # .percept, .results
    percept.score(["flodog", my_function])            # against people

Each model is a function of its own, here and in percept.models, and each stimulus one in
percept.stimuli. Their docstrings list the options.
"""
from . import _core, models, stimuli
from ._lifts import CakeLift, EdgeLift, GaborLift
from ._messages import PerceptWarning
from ._network import Network, load_network, train
from ._operators import DctOperator, Operator
from ._running import Model, Result, run, set_threads, stimulus, threads
from ._scoring import Fit, Scores, fit, score
from ._solvers import Solution, l1, l1_path, omp, total_variation
from ._spiking import Activity, Firing, LifNetwork
from ._sweeping import sweep
from ._table import Table

__version__: str = _core.version
__all__ = [
    "Activity", "CakeLift", "EdgeLift", "Fit", "GaborLift", "LifNetwork", "Model", "Network",
    "PerceptWarning", "Result", "Scores", "Solution", "Table", "fit", "l1", "load_network",
    "models", "omp", "run", "score", "set_threads", "stimuli", "stimulus", "sweep", "threads",
    "total_variation", "train",
    "DctOperator", "Firing", "Operator", "l1_path",
]

globals().update({name: getattr(models, name) for name in models.__all__})
__all__.extend(models.__all__)
