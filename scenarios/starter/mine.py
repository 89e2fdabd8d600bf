"""A learner to start from. It tries each candidate, and then mostly posts the one that has earned most.

    datamarket run three-tiers --learner './mine.py(curiosity=0.1)'
    datamarket sweep suite --learner ./mine.py,guarded
"""

from random import Random

import datamarket


class Mine:
    # The arguments after `random` are the learner's parameters.
    def __init__(self, market: datamarket.Market, random: Random, curiosity: float = 0.05) -> None:
        self.candidates = market.candidates
        self.random = random  # Draw only from this, and the same seed gives the same run.
        self.curiosity = curiosity
        self.posts = [0] * len(self.candidates)
        self.means = [0.0] * len(self.candidates)
        self.posted = 0

    def post(self, round: int) -> datamarket.Curve:
        """Returns a candidate, or steps such as [(market.size, 0.5)]."""
        if round <= len(self.candidates):
            self.posted = round - 1
        elif self.random.random() < self.curiosity:
            self.posted = self.random.randrange(len(self.candidates))
        else:
            self.posted = self.means.index(max(self.means))
        return self.candidates[self.posted]

    def observe(self, feedback: datamarket.Feedback) -> None:
        payment = feedback.payment if feedback.kind == "sale" else 0
        self.posts[self.posted] += 1
        self.means[self.posted] += (payment - self.means[self.posted]) / self.posts[self.posted]


if __name__ == "__main__":
    datamarket.run(Mine)
