"""Image-computable models of early vision: an image goes in, and what the model sees comes out.

    white = percept.stimulus("white-thick", ppd=32)
    seen = percept.lhe3d(white, sigma_omega=50)       # .percept, .results
    percept.score(["flodog", my_function])            # against people

Each model is a function of its own, here and in percept.models, and each stimulus one in
percept.stimuli. Their docstrings list the options.
"""
from . import _core, models, stimuli
from ._design import Design, design
from ._lifts import CakeLift, EdgeLift, GaborLift
from ._match import Match, match
from ._messages import PerceptWarning
from ._network import Network, load_network, train
from ._odog import OdogSteps
from ._operators import DctOperator, Operator
from ._running import Model, Result, run, set_threads, start, stimulus, threads
from ._scoring import Fit, Scores, fit, score
from ._solvers import Solution, l1, l1_path, omp, total_variation
from ._spiking import Activity, Firing, LifNetwork
from ._stepping import Run
from ._sweeping import sweep
from ._table import Table

__version__: str = _core.version
__commit__: str = _core.commit
__all__ = [
    "Activity", "CakeLift", "DctOperator", "Design", "EdgeLift", "Firing", "Fit", "GaborLift",
    "LifNetwork", "Match", "Model", "Network", "OdogSteps", "Operator", "PerceptWarning", "Result",
    "Run", "Scores", "Solution", "Table", "design", "fit", "l1", "l1_path", "load_network", "match",
    "models", "omp", "run", "score", "set_threads", "start", "stimuli", "stimulus", "sweep",
    "threads", "total_variation", "train",
]

globals().update({name: getattr(models, name) for name in models.__all__})
__all__.extend(models.__all__)
