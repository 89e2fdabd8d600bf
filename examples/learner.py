"""The paper's Algorithm 3 as a seller that owns the loop. It needs only the standard library.

    python3 learner.py three-tiers --rounds 10000

The arguments go to `datamarket serve`. Set DATAMARKET if the command is not on your path.
"""

import json
import math
import operator
import os
import shlex
import subprocess
import sys
from typing import Any

command = shlex.split(os.environ.get("DATAMARKET", "datamarket"))
market = subprocess.Popen(
    [*command, "serve", *sys.argv[1:]], stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
)
assert market.stdin and market.stdout
curves, replies = market.stdin, market.stdout


def receive() -> Any:
    line = replies.readline()
    if not line:  # datamarket has said why on standard error.
        sys.exit(market.wait())
    message = json.loads(line)
    if message["kind"] == "error":
        sys.exit(message["message"])
    return message


def post(curve: object) -> Any:
    curves.write(json.dumps(curve) + "\n")
    curves.flush()
    return receive()


start = receive()
candidates = start["candidates"]
if not candidates:
    sys.exit("This learner needs candidates, and a seller without beliefs has none.")
log_horizon = math.log(start["rounds"])
could_buy = [0] * len(start["types"])  # Rounds in which each type would have bought.
seen = [0] * len(start["types"])  # Rounds in which she did.


def learn(feedback: Any, buys: list[bool]) -> None:
    for i, would_buy in enumerate(buys):
        could_buy[i] += would_buy
    if feedback["kind"] == "sale":
        seen[feedback["typeIndex"]] += 1


# The first round is free, so that no count is 0.
learn(post({"steps": [{"upTo": start["size"], "price": 0}]}), [True] * len(seen))

for _ in range(start["rounds"] - 1):
    weights = [s / n + math.sqrt(log_horizon / n) for s, n in zip(seen, could_buy)]
    revenues = [sum(map(operator.mul, weights, c["payments"])) for c in candidates]
    best = revenues.index(max(revenues))
    learn(post({"candidate": best}), candidates[best]["buys"])

end = receive()
print(json.dumps({key: end[key] for key in ("rounds", "revenue", "regret", "log")}))
