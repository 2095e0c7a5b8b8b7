"""BP-εMAg-ES: restarts with large and small populations (Hellwig and Beyer 2020, Algorithm 1)."""

from dataclasses import dataclass, replace

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.hellwig.space import Space, Steps
from wamik.optimize.hellwig.strategy import EMAgES
from wamik.optimize.settings import setting


@dataclass(frozen=True)
class RestartedEMAgES(EMAgES):
    """emag-es, restarted with large and small populations.

    It runs until the budget is spent, about half of it with populations that keep doubling.
    """

    rescue_steps: int = setting(20, "Repair steps in every other restart, while infeasible", 0)

    def explore(
        self, space: Space, offspring: int, rng: np.random.Generator, start: FloatArray | None
    ) -> Steps[str]:
        """Only the first run begins at the start."""
        feasibility_first = replace(
            self,
            epsilon=replace(self.epsilon, generations=0),
            repair=replace(self.repair, steps=self.rescue_steps),
        )
        yield from super().explore(space, offspring, rng, start)
        restarts = small_restarts = spent_small = spent_large = 0
        while not space.exhausted:
            restarts += 1
            growth = 2 ** (restarts - small_restarts)
            run = feasibility_first if restarts % 2 and not space.found_feasible else self
            small = restarts > 2 and spent_small < spent_large
            size = int(offspring * (growth / 2) ** rng.random()) if small else offspring * growth
            before = space.evaluations
            yield from EMAgES.explore(run, space, size, rng, None)
            if small:
                small_restarts += 1
                spent_small += space.evaluations - before
            else:
                spent_large += space.evaluations - before
        return "max_evaluations"
