"""Holds the parameters that a user gave against those that a learner declares."""

from __future__ import annotations

import inspect
import json
import sys
from difflib import get_close_matches
from typing import Any, Callable

_KINDS = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}


def checked_params(learner: Callable[..., object], given: dict[str, Any]) -> dict[str, Any]:
    """A learner's parameters are the arguments after `market` and `random`. A mistake ends the program."""
    signature = inspect.signature(learner)
    try:
        signature.bind("market", "random")
    except TypeError:
        sys.exit(
            "A learner takes the market, a random generator, and parameters with defaults. "
            "Write: def __init__(self, market, random, optimism=1.0)"
        )
    arguments = list(signature.parameters.values())[2:]
    defaults = {each.name: each.default for each in arguments if each.default is not each.empty}
    for name in given:
        if name not in defaults:
            sys.exit(f"The learner has no parameter {name}. {_cure(name, list(defaults))}")
    return {name: _like_default(name, value, defaults[name]) for name, value in given.items()}


def _cure(name: str, declared: list[str]) -> str:
    if not declared:
        return f"Declare it with a default: def __init__(self, market, random, {name}=...)"
    close = get_close_matches(name, declared, n=1)
    return f"Did you mean {close[0]}?" if close else f"It has {', '.join(declared)}."


def _like_default(name: str, value: Any, default: object) -> Any:
    wanted, found = type(default), type(value)
    # A default such as None says nothing of the type.
    if found is wanted or wanted not in _KINDS:
        return value
    if (wanted, found) == (float, int):
        return float(value)
    cure = f"Give a value such as {json.dumps(default)}."
    if (wanted, found) == (int, float):
        cure = f"To allow fractions, write its default as {default}.0."
    sys.exit(f"The parameter {name} must be {_KINDS[wanted]}, not {json.dumps(value)}. {cure}")
