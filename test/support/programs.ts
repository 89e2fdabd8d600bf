import { folder } from './index.js';

/** Posts a seeded choice of candidates. With the parameter `fault`, it goes wrong in round 5, after leaving its own and a child's pid. */
export const SEEDED = `
import json, os, random, subprocess, sys, time
from helper import pick

start = json.loads(input())
luck = random.Random(start["learnerSeed"])
fault = start["params"].get("fault")
for round in range(1, start["rounds"] + 1):
    if fault and round == 5:
        child = subprocess.Popen(["sleep", "600"])
        with open(start["params"]["pids"], "w") as out:
            out.write(f"{os.getpid()} {child.pid}")
        print("last words", file=sys.stderr, flush=True)
        if fault == "dies":
            sys.exit(3)
        if fault == "hangs":
            time.sleep(600)
        if fault == "babbles":
            print("hello", flush=True)
    line = json.dumps({"candidate": pick(luck, start) + (99 if fault == "errs" and round == 5 else 0)})
    os.write(1, (line + "\\n").encode()) if fault != "holds" or round < 5 else os.write(1, line.encode())
    if json.loads(input())["kind"] == "end":
        break
`;

export const HELPER = `
def pick(luck, start):
    return luck.randrange(min(len(start["candidates"]), start["params"].get("most", 99)))
`;

export const programFolder = (more = {}) => folder({ 'mine.py': SEEDED, 'helper.py': HELPER, ...more });
