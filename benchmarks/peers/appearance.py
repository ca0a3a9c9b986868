"""The appearance model has no peer in Python; compare.py sets it against our own FLODOG."""
from peers import Case, Load


def cases(load: Load) -> list[Case]:
    return []
