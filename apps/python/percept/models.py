"""A function for each model. percept.lhe3d(image, ...) is percept.run("lhe3d", image, ...)."""
from . import _core
from ._running import model_function

_functions = [model_function(name, summary) for name, summary in _core.models().items()]
globals().update({function.__name__: function for function in _functions})
__all__ = [function.__name__ for function in _functions]
