"""Giving a motion its times: as fast as the limits allow, at a tool speed, or as a file says."""

from wamik.planning.timing.estimate import estimate_duration
from wamik.planning.timing.schedule import Timing, time_joints, time_motion

__all__ = ["Timing", "estimate_duration", "time_joints", "time_motion"]
