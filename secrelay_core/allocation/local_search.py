"""Not written yet."""

from secrelay_core.allocation.job import Job
from secrelay_core.allocation.problem import Allocation


def local_search(job: Job) -> Allocation:
    raise NotImplementedError
