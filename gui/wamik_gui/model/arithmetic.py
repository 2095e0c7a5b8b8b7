"""Typed formulas. Python parses them, but only the arithmetic listed here is ever carried out."""

import ast
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from wamik.errors import InputError

_LONGEST = 500  # characters
_OPERATORS: dict[type, Any] = {
    ast.Add: np.add, ast.Sub: np.subtract, ast.Mult: np.multiply, ast.Div: np.divide,
    ast.Pow: np.power, ast.Mod: np.mod, ast.USub: np.negative, ast.UAdd: np.positive,
}  # fmt: skip
FUNCTIONS: dict[str, np.ufunc] = {
    "sin": np.sin, "cos": np.cos, "tan": np.tan, "asin": np.arcsin, "acos": np.arccos,
    "atan": np.arctan, "atan2": np.arctan2, "sinh": np.sinh, "cosh": np.cosh, "tanh": np.tanh,
    "exp": np.exp, "log": np.log, "sqrt": np.sqrt, "abs": np.absolute, "sign": np.sign,
    "floor": np.floor, "min": np.minimum, "max": np.maximum,
}  # fmt: skip
_CONSTANTS = {"pi": np.pi, "e": np.e}
_SPELLINGS = str.maketrans(
    {"^": "**", "²": "**2", "³": "**3", "π": "pi", "−": "-", "×": "*", "·": "*"}
)
_IMPLIED_PRODUCT = re.compile(r"((?<![\w.])(?>[\d.]+(?:e[-+]?\d+)?)|\))\s*(?=[a-z(])")


def evaluate(formula: str, variables: Mapping[str, Any] | None = None) -> Any:
    """The value of a formula such as `3t^2 - sin(pi t)`. It may be NaN or infinite."""
    if len(formula) > _LONGEST:
        raise InputError(f"a formula may be up to {_LONGEST} characters long; shorten it")
    text = formula.lower().translate(_SPELLINGS).strip()
    text = re.sub(r"(?<=\w)\s+(?=[a-z])", "*", _IMPLIED_PRODUCT.sub(r"\1*", text))
    try:
        with np.errstate(all="ignore"):
            return _value(ast.parse(text, mode="eval").body, {**_CONSTANTS, **(variables or {})})
    except InputError as error:
        raise InputError(f"in {formula!r}, {error}") from None
    except (SyntaxError, ValueError, OverflowError, RecursionError, MemoryError):
        raise InputError(f"{formula!r} is not arithmetic; check its signs and brackets") from None


def number(text: str) -> float:
    """A typed number, which may have a decimal comma or be arithmetic, such as `pi/2`."""
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        try:
            value = float(evaluate(text))
        except InputError:
            value = np.nan
    if not abs(value) < 1e15:
        raise InputError(f"{text!r} is not a number; type one such as 0.25 or pi/2")
    return value


def _value(node: ast.expr, names: Mapping[str, Any]) -> Any:
    match node:
        case ast.Constant(int() | float() as value):
            return np.float64(value)
        case ast.Name(name) if name in names:
            return names[name]
        case ast.Name(name):
            raise InputError(f"{name} is unknown; use {', '.join(names)}")
        case ast.UnaryOp(sign, operand) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](_value(operand, names))
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](_value(left, names), _value(right, names))
        case ast.Call(ast.Name(name), arguments, []) if name in FUNCTIONS:
            if len(arguments) != (count := FUNCTIONS[name].nin):
                raise InputError(f"{name} takes {count} argument{'s' * (count > 1)}")
            return FUNCTIONS[name](*(_value(argument, names) for argument in arguments))
    raise InputError(f"use only numbers, + - * / ^ % and the functions {', '.join(FUNCTIONS)}")
