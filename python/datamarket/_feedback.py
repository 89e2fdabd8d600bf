"""What the seller learns from a round."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal, Union

from ._market import Step, read_steps


@dataclass
class Sale:
    """The buyer bought. `type` is the name that she gave, and `id` is None unless she is a person."""

    round: int
    type: str
    type_index: int
    amount: int
    payment: float
    id: str | int | None = None
    rivals: dict[str, tuple[Step, ...]] = field(default_factory=dict)
    """Each rival's curve in that round, by name."""
    kind: Literal["sale"] = "sale"


@dataclass
class NoSale:
    """The buyer walked away, or bought from a rival."""

    round: int
    rivals: dict[str, tuple[Step, ...]] = field(default_factory=dict)
    kind: Literal["no-sale"] = "no-sale"


Feedback = Union[Sale, NoSale]


def read_feedback(message: Any) -> Feedback:
    rivals = {rival["name"]: read_steps(rival["steps"]) for rival in message.get("rivals", ())}
    if message["kind"] == "no-sale":
        return NoSale(message["round"], rivals)
    return Sale(
        round=message["round"],
        type=message["type"],
        type_index=message["typeIndex"],
        amount=message["amount"],
        payment=float(message["payment"]),
        id=message.get("id"),
        rivals=rivals,
    )
