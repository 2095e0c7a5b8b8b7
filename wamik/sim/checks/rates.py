"""Whether the arm is asked to move too fast, or to push too hard."""

import numpy as np

from wamik.arrays import FloatArray
from wamik.planning.timing.grid import value_at
from wamik.planning.timing.limits import FAULT_SPEED, fault_points
from wamik.sim.checks.differences import Differences
from wamik.sim.checks.sweep import Sweep
from wamik.sim.checks.trial import Trial, not_checked
from wamik.sim.report import Check

_AT_REST = 0.02  # rad/s


def check_rate(
    trial: Trial, differences: Differences | None, order: int, limits: FloatArray
) -> Check:
    """The joints' velocity (order 1) or acceleration (2)."""
    name, per = ("velocity", "/s") if order == 1 else ("acceleration", "/s²")
    if trial.motion.times is None:
        return not_checked(name, "the motion has no times")
    if differences is None or len(trial.motion) <= order:
        return not_checked(name, "the motion has too few samples")
    if np.isinf(limits).all():
        return not_checked(name, "no limit is known")
    rates, places = differences.certain(order)
    units = [trial.unit(joint) + per for joint in range(len(limits))]
    return trial.against_limits(name, rates, limits, units, places)


def check_fault_speed(trial: Trial, sweep: Sweep) -> Check:
    """The speed of a WAM's elbow and end point."""
    times = trial.motion.times
    if times is None or sweep.watched is None:
        return not_checked("fault speed", "the motion has no times")
    if len(times) < 2:
        return not_checked("fault speed", "the motion has too few samples")
    periods = np.diff(sweep.places) * np.diff(times)[sweep.places[:-1].astype(int)]
    speeds = np.linalg.norm(np.diff(sweep.watched, axis=0), axis=-1) / periods[:, None]
    probe, point = np.unravel_index(speeds.argmax(), speeds.shape)
    worst, name = float(speeds[probe, point]), list(fault_points(trial.world.robot))[point]
    return trial.finding(
        "fault speed",
        1 - worst / FAULT_SPEED,
        f"the {name} reaches {worst:.3g} m/s; a WAM faults above {FAULT_SPEED}",
        float(value_at(sweep.places, probe + 0.5)),
        worst=worst,
        limit=FAULT_SPEED,
        unit="m/s",
    )


def check_torque(trial: Trial, differences: Differences | None) -> tuple[Check, FloatArray | None]:
    """The torque from inverse dynamics, and its series. With no times, that of holding still."""
    robot, q = trial.world.robot, trial.motion.q
    if not trial.world.has_masses:
        return not_checked("torque", f"{robot.name} has no masses"), None
    velocity, acceleration = differences.smooth() if differences else np.zeros((2, *q.shape))
    torque = np.empty_like(q)
    for batch in trial.batches("Checking torques", len(q)):
        torque[batch] = trial.world.torques(q[batch], velocity[batch], acceleration[batch])
    limits = np.where(robot.effort > 0, robot.effort, np.inf)
    if np.isinf(limits).all():
        return not_checked("torque", f"{robot.name} has no effort limits"), torque
    units = ["N" if slides else "N m" for slides in robot.prismatic]
    return trial.against_limits(
        "torque", torque, limits, units, np.arange(len(q), dtype=float)
    ), torque


def moving_ends(differences: Differences, max_acceleration: FloatArray) -> list[str]:
    """A warning for each end of the motion at which the arm is not at rest."""
    speeds = np.abs(differences.velocity(1)[0][[0, -1]])
    from_rest = np.diff(differences.times)[[0, -1], None] * np.nan_to_num(
        max_acceleration, posinf=0.5
    )
    return [
        f"the motion {verb} at speed ({speed.max():.2g} rad/s); a real arm needs time to {need}"
        for verb, need, speed, gained in zip(
            ("starts", "ends"), ("get going", "stop"), speeds, from_rest, strict=True
        )
        if np.any(speed > gained + _AT_REST)
    ]
