"""The lab without its widgets. Tasks import the solver layer only once they are in a worker."""
