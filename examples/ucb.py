"""The paper's Algorithm 3. It earns exactly what `ucb` does with `--set prices.grow=false`.

    datamarket run three-tiers --learner ./ucb.py
"""

import math
import sys
from random import Random

import datamarket


class Optimist:
    def __init__(self, market: datamarket.Market, random: Random) -> None:
        if not market.candidates:
            sys.exit("This learner needs candidates, and a seller without beliefs has none.")
        self.market = market
        self.log_horizon = math.log(market.rounds)
        self.could_buy = [0] * len(market.types)  # Rounds in which each type would have bought.
        self.seen = [0] * len(market.types)  # Rounds in which she did.
        self.buys = (True,) * len(market.types)  # Who buys from the posted curve.
        self.payments_by_type = list(zip(*(candidate.payments for candidate in market.candidates)))

    def post(self, round: int) -> datamarket.Curve:
        if round == 1:  # It is free, so that no count is 0 afterwards.
            return [(self.market.size, 0)]
        # Type by type, and not with `sum`, which rounds otherwise than `ucb` from Python 3.12 on.
        revenues = [0.0] * len(self.market.candidates)
        for seen, could_buy, payments in zip(self.seen, self.could_buy, self.payments_by_type):
            weight = seen / could_buy + math.sqrt(self.log_horizon / could_buy)
            revenues = [revenue + weight * payment for revenue, payment in zip(revenues, payments)]
        best = self.market.candidates[revenues.index(max(revenues))]
        self.buys = best.buys
        return best

    def observe(self, feedback: datamarket.Feedback) -> None:
        self.could_buy = [count + buys for count, buys in zip(self.could_buy, self.buys)]
        # A sale that the seller did not think possible has no round in `could_buy` to be a share of.
        if feedback.kind == "sale" and self.buys[feedback.type_index]:
            self.seen[feedback.type_index] += 1


if __name__ == "__main__":
    datamarket.run(Optimist)
