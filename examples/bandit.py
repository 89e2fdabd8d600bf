"""Learns one price for all the data in the Gymnasium environment, from the rewards alone.

    python3 bandit.py trap

It tries twenty prices, and after each episode drops the worse half of those that are left.
"""

import sys

import gymnasium

import datamarket.gym

PRICES = [k / 20 for k in range(1, 21)]
ROUNDS = 2000


def play(env: gymnasium.Env, prices: list[float]) -> dict[float, float]:
    """Posts the prices in turn for one episode, and gives what each earned in a round."""
    rewards: dict[float, list[float]] = {price: [] for price in prices}
    env.reset()
    for round in range(ROUNDS):
        price = prices[round % len(prices)]
        _, reward, _, _, _ = env.step([price])
        rewards[price].append(reward)
    return {price: sum(earned) / len(earned) for price, earned in rewards.items()}


def main(source: str = "trap") -> None:
    gymnasium.register_envs(datamarket.gym)
    # A seller without beliefs has no candidates, so her action is a price.
    with gymnasium.make("DataMarket-v0", source=source, rounds=ROUNDS, set={"beliefs": "none"}) as env:
        env.reset(seed=1)
        prices = PRICES
        while len(prices) > 1:
            earned = play(env, prices)
            prices = sorted(prices, key=earned.__getitem__)[len(prices) // 2:]
        [(price, revenue)] = play(env, prices).items()
    print(f"The price {price} earns {revenue:.3f} a round.")


if __name__ == "__main__":
    main(*sys.argv[1:])
