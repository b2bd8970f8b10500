"""Train your own replenishment policy in SimCluster, score it, and order with it."""

from ._fit import fit
from ._learner import Learner, Periods, Task, Warehouses
from ._make import make, make_vec
from ._program import SimClusterError
from ._results import Fit, Results, read
from ._tool import resume, run
from ._worker import serve

__all__ = [
    "Fit", "Learner", "Periods", "Results", "SimClusterError", "Task", "Warehouses",
    "fit", "make", "make_vec", "read", "resume", "run", "serve",
]
