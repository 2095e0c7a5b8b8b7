"""Many paths, in parallel, into one folder; a second run redoes only what changed."""

from wamik.workflow.batch.entry import Entry
from wamik.workflow.batch.runner import run_batch

__all__ = ["Entry", "run_batch"]
