"""Test your own replenishment policy in SimCluster, and read its results."""

from ._learner import Learner, Periods, Task, Warehouses
from ._results import Results, read
from ._tool import SimClusterError, resume, run
from ._worker import serve

__all__ = ["Learner", "Periods", "Results", "SimClusterError", "Task", "Warehouses", "read", "resume", "run", "serve"]
