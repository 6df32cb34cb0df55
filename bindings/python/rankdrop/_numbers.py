"""Exact numbers to and from decimal text, whatever limit the interpreter sets on the digits of an integer."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._native import InputError

# Python's limit cannot be set below 640 digits.
_SHORT = 600


def integer(text: str) -> int:
    """By halves, which is also faster than `int` on a long text."""
    if len(text) <= _SHORT:
        return int(text)
    if text[0] == "-":
        return -integer(text[1:])
    half = len(text) // 2
    scale: int = 10**half
    return integer(text[:-half]) * scale + integer(text[-half:])


def fraction(text: str) -> Fraction:
    """From "a" or "a/b"."""
    numerator, _, denominator = text.partition("/")
    return Fraction(integer(numerator), integer(denominator or "1"))


def fraction_text(value: Fraction) -> str:
    return f"({Decimal(value.numerator)}/{Decimal(value.denominator)})"


def exact_float(number: Any, value: Fraction) -> Fraction:
    """The binary `value` of a float, if it is the decimal that the float prints as. So 0.5 passes, and 0.1 does not."""
    if Fraction(Decimal(str(number))) != value:
        raise InputError(
            f"the float {number} is not exactly that decimal, and may have been rounded; "
            "write it as a fraction or in a string, where decimals are exact, or pass decimals=True"
        )
    return value
