"""Estimation of distribution algorithms, and the parts that they are made of."""
