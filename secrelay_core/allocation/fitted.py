"""Not written yet."""

from secrelay_core.allocation.job import Job
from secrelay_core.allocation.problem import Allocation


def fitted_gale_shapley(job: Job) -> Allocation:
    raise NotImplementedError
