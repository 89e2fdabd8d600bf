"""The market as a Gymnasium environment. Importing this module registers `DataMarket-v0`."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

try:
    import gymnasium
    import numpy
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(f"datamarket.gym needs {error.name}. Try: pip install gymnasium") from error

from ._feedback import Feedback, read_feedback
from ._market import read_market, steps_message
from ._server import Server

__all__ = ["DataMarketEnv"]

_SEEDS = 2**32
# Left to chance, the environments of one vector could draw other beliefs, and so have other spaces.
_BELIEFS_SEED = 1
_TOTALS = ("revenue", "benchmark", "regret")


class DataMarketEnv(gymnasium.Env):
    """A step is a round, its reward is the buyer's payment, and an episode is a run.

    An action is the position of one of `market.candidates`, or with `amounts` a price for each of them.
    An observation has a 1 for the type who bought, then the share of the data that she bought, her
    payment, and the share of the rounds that are played. `flags` are those of `datamarket serve`.
    """

    def __init__(
        self,
        source: str | os.PathLike[str],
        amounts: Sequence[int] | None = None,
        seed: int | None = None,
        **flags: object,
    ) -> None:
        super().reset(seed=seed)
        self._server = Server(source, {**flags, "seed": _BELIEFS_SEED if seed is None else seed})
        self._is_playing = False
        # Drawn beliefs give other candidates for each seed. The seller keeps these first ones, and posts
        # them as steps, so that the space is fixed and an action means the same curve in every episode.
        self.market = market = read_market(self._server.receive())
        if amounts is None and not market.candidates:
            amounts = [market.size]
        self._amounts = [] if amounts is None else list(amounts)
        if amounts is None:
            self.action_space = gymnasium.spaces.Discrete(len(market.candidates))
        elif _rise_to(self._amounts, market.size):
            # In 32 bits, a price of 0.4 would turn away a buyer whose value is 0.4.
            self.action_space = gymnasium.spaces.Box(0, 1, (len(amounts),), numpy.float64)
        else:
            self.close()
            raise ValueError(f"amounts must be whole numbers that rise to the market's size, {market.size}.")
        self.observation_space = gymnasium.spaces.Box(0, 1, self._observe(None).shape, numpy.float32)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Any, dict[str, Any]]:
        """With a seed, the buyers are those of `datamarket run --seed`. Later seeds follow from that one."""
        super().reset(seed=seed)
        if seed is None:
            seed = int(self.np_random.integers(_SEEDS))
        self._server.ask({"reset": True, "seed": seed})
        self._is_playing = True
        return self._observe(None), {}

    def step(self, action: Any) -> tuple[Any, float, bool, bool, dict[str, Any]]:
        if not self._is_playing:
            raise gymnasium.error.ResetNeeded("no episode is under way. Call reset() first.")
        message = self._server.ask(steps_message(self._steps(action)))
        if message["kind"] == "end":
            self.close()
            raise RuntimeError("datamarket was stopped during the episode. Make another environment.")
        feedback = read_feedback(message)
        info: dict[str, Any] = {"feedback": feedback}
        is_last = feedback.round == self.market.rounds
        if is_last:
            self._is_playing = False
            summary = self._server.receive()
            # A vector of environments would round all its figures if the first were whole.
            info.update({name: float(summary[name]) for name in _TOTALS})
        reward = feedback.payment if feedback.kind == "sale" else 0.0
        # The horizon belongs to the problem and shows in the observation, so it terminates the episode.
        return self._observe(feedback), reward, is_last, False, info

    def close(self) -> None:
        self._server.close()

    def _steps(self, action: Any) -> Sequence[tuple[int, float]]:
        if not self._amounts:
            if action not in self.action_space:
                last = len(self.market.candidates) - 1
                raise ValueError(f"there is no candidate {action!r}. Use 0 to {last}, or give amounts.")
            return self.market.candidates[int(action)].steps
        prices = numpy.asarray(action, numpy.float64)
        if prices.shape != self.action_space.shape or numpy.isnan(prices).any():
            raise ValueError(f"expected a list with a price for each of {self._amounts}, got {action!r}.")
        return list(zip(self._amounts, prices.clip(0, 1)))

    def _observe(self, feedback: Feedback | None) -> Any:
        buyer = [0.0] * len(self.market.types)
        share = payment = 0.0
        if feedback and feedback.kind == "sale":
            buyer[feedback.type_index] = 1
            share, payment = feedback.amount / self.market.size, feedback.payment
        played = feedback.round / self.market.rounds if feedback else 0
        return numpy.array([*buyer, share, payment, played], numpy.float32)


def _rise_to(amounts: list[int], size: int) -> bool:
    return amounts[-1:] == [size] and all(a < b == int(b) for a, b in zip([0, *amounts], amounts))


gymnasium.register("DataMarket-v0", entry_point="datamarket.gym:DataMarketEnv")
