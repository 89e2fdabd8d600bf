"""Write a learner for datamarket: a class with `post` and `observe`, handed to `run`.

The Gymnasium environment is in `datamarket.gym`. Nothing else needs more than the standard library.
"""

from ._feedback import Feedback, NoSale, Sale
from ._learner import Learner, run
from ._market import Candidate, Curve, Market, Step

__all__ = ["Candidate", "Curve", "Feedback", "Learner", "Market", "NoSale", "Sale", "Step", "run"]
