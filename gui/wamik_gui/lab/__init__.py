"""The lab: any solver on any problem."""
