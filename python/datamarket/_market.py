"""What the seller is told before the first round."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Union


class Step(NamedTuple):
    """Any amount above the previous step's `up_to`, and up to this one's, costs `price` in total."""

    up_to: int
    price: float


# Compared by identity, so that a candidate is quick to look up in a dict.
@dataclass(frozen=True, eq=False)
class Candidate:
    """A price curve, with what each type does when it is posted. The tuples follow `Market.types`."""

    steps: tuple[Step, ...]
    amounts: tuple[int, ...]
    payments: tuple[float, ...]
    buys: tuple[bool, ...]


Curve = Union[Candidate, Sequence[tuple[int, float]]]
"""A candidate, or steps that end at the market's size. A step is a `Step` or a plain pair."""


@dataclass(frozen=True, eq=False)
class Market:
    """The market as the seller believes it to be. It holds neither the mix of buyers nor their seed."""

    size: int
    types: tuple[str, ...]
    rounds: int
    candidates: tuple[Candidate, ...] = field(repr=False)
    """Empty for a seller without beliefs."""
    rivals: tuple[str, ...]
    _valuations: dict[str | int, Any] = field(repr=False)

    def value(self, type: str | int, amount: float) -> float:
        """What `amount` data points are worth to a type, given by name or position, budget included."""
        if not self._valuations:
            raise ValueError("the seller is told no valuations. Give her beliefs, or do without value().")
        if type not in self._valuations:
            raise ValueError(f"there is no type {type!r}. Use {', '.join(self.types)}, or a position.")
        valuation = self._valuations[type]
        return float(valuation["budget"] * _value_at(valuation, amount))


def _value_at(valuation: Any, amount: float) -> Any:
    if amount <= 0:
        return 0
    if valuation["kind"] == "power-law":
        return max(0, valuation["alpha"] - valuation["beta"] * float(amount) ** -valuation["gamma"])
    points = valuation["points"]
    beyond = bisect_right(points, [amount, math.inf])
    n0, v0 = points[beyond - 1] if beyond else (0, 0)
    if beyond == len(points):
        return v0
    n1, v1 = points[beyond]
    return v0 + (v1 - v0) * (amount - n0) / (n1 - n0)


def read_steps(steps: Any) -> tuple[Step, ...]:
    return tuple(Step(step["upTo"], float(step["price"])) for step in steps)


def read_market(start: Any) -> Market:
    candidates = tuple(
        Candidate(
            steps=read_steps(candidate["steps"]),
            amounts=tuple(candidate["amounts"]),
            payments=tuple(map(float, candidate["payments"])),
            buys=tuple(candidate["buys"]),
        )
        for candidate in start["candidates"]
    )
    valuations = start.get("valuations", ())
    return Market(
        size=start["size"],
        types=tuple(start["types"]),
        rounds=start["rounds"],
        candidates=candidates,
        rivals=tuple(start.get("rivals", ())),
        _valuations=dict([*enumerate(valuations), *zip(start["types"], valuations)]),
    )


def steps_message(steps: Any) -> dict[str, Any]:
    """datamarket checks the numbers. `float` lets NumPy's through, which JSON would refuse."""
    try:
        return {"steps": [{"upTo": float(up_to), "price": float(price)} for up_to, price in steps]}
    except (TypeError, ValueError):
        raise TypeError(
            f"{steps!r} is not a curve. Post one of market.candidates, "
            "or a list of (up_to, price) pairs such as [(market.size, 0.5)]."
        ) from None
