"""Mechanical design: the densities of a cantilever plate of 3 × 10 square elements (RC33)."""

import functools
import itertools
import math

import numpy as np

from wamik.arrays import FloatArray
from wamik.optimize.problem import Evaluation
from wamik.problems.cec2020.definition import define, values

_COLUMNS, _ROWS = 3, 10
_YOUNG, _POISSON = 2.06e8, 0.3
_LOAD = -1e4  # across the plate, at its last corner
_FILTER_RADIUS = 1.5  # elements

_CELLS = np.array(list(itertools.product(range(_COLUMNS), range(_ROWS))))
_CORNERS = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
_FREEDOMS = 2 * _COLUMNS * (_ROWS + 1)  # the nodes of column 0 are clamped
_BAND = 2 * (_COLUMNS + 2)


def _element_stiffness() -> FloatArray:
    """The stiffness of a bilinear square in plane stress, by Gauss quadrature."""
    hooke = np.array([[1, _POISSON, 0], [_POISSON, 1, 0], [0, 0, (1 - _POISSON) / 2]])
    sign_x, sign_y = 2 * _CORNERS.T - 1
    stiffness = np.zeros((8, 8))
    for x, y in itertools.product(np.array([-1, 1]) / math.sqrt(3), repeat=2):
        strain = np.zeros((3, 8))
        strain[0, 0::2] = strain[2, 1::2] = sign_x * (1 + sign_y * y) / 4
        strain[1, 1::2] = strain[2, 0::2] = sign_y * (1 + sign_x * x) / 4
        stiffness += strain.T @ hooke @ strain
    return _YOUNG / (1 - _POISSON**2) * stiffness


class _Mesh:
    """What all designs share. Nodes are numbered row by row, for a narrow matrix band."""

    def __init__(self) -> None:
        self.element = _element_stiffness()
        column, row = np.moveaxis(_CELLS[:, None] + _CORNERS, -1, 0)[..., None]
        numbers = 2 * (row * _COLUMNS + column - 1) + np.arange(2)
        self.freedoms = np.where(column == 0, _FREEDOMS, numbers).reshape(len(_CELLS), 8)

        bands = np.zeros((len(_CELLS), _FREEDOMS, _BAND))
        for band, own in zip(bands, self.freedoms, strict=True):
            i, j = np.nonzero((own[:, None] >= own) & (own[:, None] < _FREEDOMS))
            band[own[j], own[i] - own[j]] = self.element[i, j]
        self.bands = bands.reshape(len(_CELLS), -1)

        distances = np.linalg.norm(_CELLS[:, None] - _CELLS, axis=-1)
        nearness = np.maximum(_FILTER_RADIUS - distances, 0)
        self.filter = nearness / nearness.sum(axis=1, keepdims=True)

    def displacements(self, solidity: FloatArray) -> FloatArray:
        """Each element's eight, (points, elements, 8), given its share of the full stiffness."""
        from scipy.linalg.lapack import dpbsv

        load = np.zeros(_FREEDOMS)
        load[-1] = _LOAD
        moved = np.zeros((len(solidity), _FREEDOMS + 1))  # the last stands for the clamped ones
        for out, band in zip(moved, solidity @ self.bands, strict=True):
            _, solution, failed = dpbsv(band.reshape(_FREEDOMS, _BAND).T, load, lower=1)
            out[:-1] = np.nan if failed else solution
        return moved[:, self.freedoms]


_mesh = functools.cache(_Mesh)


@define(33, "Topology optimisation", [(0.001, 1)] * len(_CELLS), 2.639346497)
def topology(density: FloatArray) -> Evaluation:
    """The compliance. The suite's inequalities are its filtered sensitivities, all negative."""
    mesh, solidity = _mesh(), density**3
    moved = mesh.displacements(solidity.T)
    energy = solidity * np.einsum("pei,pei->ep", moved @ mesh.element, moved)
    return values(energy.sum(axis=0), -3 * (mesh.filter @ energy) / density)
