"""Where to put the workpiece: the optimisers search, with the planner as their black box."""
