"""A function for each stimulus. white_thick(...) is percept.stimulus("white-thick", ...)."""
from . import _core
from ._running import stimulus_function

_functions = [stimulus_function(name, summary) for name, summary in _core.stimuli().items()]
globals().update({function.__name__: function for function in _functions})
__all__ = [function.__name__ for function in _functions]
