"""The learner's side of the protocol in docs/reference/serve.md."""

from __future__ import annotations

import json
import os
import sys
from random import Random
from typing import Any, Callable, Protocol, TextIO

from ._feedback import Feedback, read_feedback
from ._market import Candidate, Curve, read_market, steps_message
from ._params import checked_params


class Learner(Protocol):
    """Any class with these two methods is a learner. It need not inherit from this one."""

    def post(self, round: int, /) -> Curve:
        """This round's curve. Rounds count from 1."""

    def observe(self, feedback: Feedback, /) -> None:
        """What came of that curve."""


def run(learner: Callable[..., Learner]) -> None:
    """Plays one run for `datamarket run --learner ./mine.py`, with `learner(market, random, **params)`."""
    curves = _take_stdout()
    start = _receive_start()
    market = read_market(start)
    seller = learner(market, Random(start["learnerSeed"]), **checked_params(learner, start["params"]))
    lines = {candidate: f'{{"candidate":{k}}}\n' for k, candidate in enumerate(market.candidates)}

    for round in range(1, market.rounds + 1):
        curve = seller.post(round)
        if isinstance(curve, Candidate):
            curves.write(lines.get(curve) or _line(curve.steps))
        else:
            curves.write(_line(curve))
        message = _receive()
        if message["kind"] == "end":
            return
        seller.observe(read_feedback(message))
    # To exit before `end` would look like a crash.
    _receive()


def _take_stdout() -> TextIO:
    """Keeps standard output for the curves. All else goes to standard error, even from C or a child."""
    curves = open(os.dup(sys.stdout.fileno()), "w", buffering=1, encoding="utf-8")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    # What was printed before `run` is still in the buffer, and now follows the rest.
    sys.stdout.flush()
    sys.stdout = sys.stderr
    return curves


def _receive_start() -> Any:
    start = None if sys.stdin.isatty() else _receive()
    if not start or start["kind"] != "start":
        path = os.path.join(".", sys.argv[0])
        sys.exit(f"datamarket starts this program itself. Try: datamarket run trap --learner {path}")
    return start


def _receive() -> Any:
    # As bytes, because the lines are UTF-8 whatever the locale is.
    line = sys.stdin.buffer.readline()
    return json.loads(line.decode()) if line else {"kind": "end"}


def _line(steps: object) -> str:
    return json.dumps(steps_message(steps)) + "\n"
