"""Arms: their descriptions, kinematics and collision shapes."""
