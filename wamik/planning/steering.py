"""One continuous motion from a waypoint onwards, searched for with more and more effort."""

import numpy as np

from wamik.arrays import FloatArray
from wamik.planning.beam import Effort, sweep
from wamik.planning.bridge import connect
from wamik.planning.course import Course
from wamik.planning.motion import Motion
from wamik.planning.samples import Samples, sample
from wamik.planning.smoothing import relax
from wamik.planning.starts import Starts

EFFORTS = (
    Effort(starts=48, width=24, gap=1.5, stage=6, step=0.3, careful=False),
    Effort(starts=192, width=96, gap=1.0, stage=5, step=0.25, careful=True),
    Effort(starts=512, width=256, gap=0.4, stage=6, step=np.pi + 0.5, careful=True),
)


class Steering:
    """Plans pieces of the waypoints `first` to `last`."""

    def __init__(self, course: Course, first: int, last: int, rng: np.random.Generator) -> None:
        self._course, self._first, self._last, self._rng = course, first, last, rng
        self._sampled: dict[float, tuple[Samples, np.ndarray]] = {}

    def farthest(self, first: int, starts: Starts, efforts: tuple[Effort, ...]) -> Motion | None:
        """The motion from waypoint `first` that gets farthest. None if it has no solution."""
        best = None
        for effort in efforts:
            candidates, handicaps = starts.candidates(first, effort.starts)
            if len(candidates):
                piece = self._attempt(first, candidates, handicaps, starts.pinned, effort)
                best = piece if best is None or end_of(piece) > end_of(best) else best
            if best is not None and end_of(best) == self._last:
                break
        return best

    def _attempt(
        self, first: int, starts: FloatArray, handicaps: FloatArray, pinned: bool, effort: Effort
    ) -> Motion:
        course = self._course
        if effort.gap not in self._sampled:
            everything = sample(course, self._first, self._last, effort.gap)
            self._sampled[effort.gap] = everything, everything.spaced(effort.gap)
        samples, spaced = self._sampled[effort.gap]
        begin = np.searchsorted(samples.progress, first)
        later = np.searchsorted(samples.distance[spaced], samples.distance[begin] + 1e-9)
        rows = np.append(begin, spaced[later:])

        q = sweep(course, samples[rows], starts, handicaps, effort, self._rng)
        keys = samples[rows[: len(q)]]
        end = np.searchsorted(samples.distance, keys.distance[-1] + 1e-9)
        pieces = []
        for way in (relax(course, keys, q, pinned), q):
            pieces.append(_complete(course, samples[begin:end], keys, way))
            if end_of(pieces[-1]) == int(samples.progress[end - 1]):
                break
        return max(pieces, key=end_of)


def end_of(piece: Motion) -> int:
    """The index of the waypoint that a piece ends at."""
    assert piece.progress is not None
    return int(piece.progress[-1])


def _complete(course: Course, samples: Samples, keys: Samples, q: FloatArray) -> Motion:
    """The motion through every sample, given `q` at the keys, up to the last waypoint it reaches."""
    guesses = _through(keys.distance, q, samples.distance)
    guesses[np.searchsorted(samples.progress, keys.progress)] = q
    found = course.task.refine(samples.poses, guesses)
    good = course.accepts(found, samples.progress)
    good[0], found.q[0] = True, q[0]
    usable = good | (samples.progress % 1 == 0)  # a failed sample between waypoints is left out
    count = _leading(good[usable])
    progress = samples.progress[usable][:count]
    motion, passable = connect(course, Motion(found.q[usable][:count], progress=progress))
    assert motion.progress is not None
    rows = motion.progress <= np.floor(progress[_leading(passable)])
    return Motion(motion.q[rows], progress=motion.progress[rows])


def _leading(flags: np.ndarray) -> int:
    """How many are true before the first that is not."""
    return len(flags) if flags.all() else int(flags.argmin())


def _through(knots: FloatArray, values: FloatArray, places: FloatArray) -> FloatArray:
    """A cubic Hermite curve through the values at increasing knots."""
    if len(knots) < 2:
        return values.repeat(len(places), axis=0)
    slopes = np.gradient(values, knots, axis=0)
    i = np.clip(np.searchsorted(knots, places, side="right") - 1, 0, len(knots) - 2)
    width = (knots[i + 1] - knots[i])[:, None]
    t = (places - knots[i])[:, None] / width
    rise = values[i + 1] - values[i]
    bend = (1 - t) * (width * slopes[i] - rise) - t * (width * slopes[i + 1] - rise)
    return values[i] + t * rise + t * (1 - t) * bend
