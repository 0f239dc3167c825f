"""Prints seeded random definitions, one a line, each with its daily columns as SciPy solves them."""

import json
import math
import random
import sys

import numpy as np
from scipy.integrate import solve_ivp

DAYS = 60
CHANGE = 20
RATES = [
    "0.3",
    "k * met(#)",
    "3 * k * met(#) * met(#)",
    "k * met(infected) * (1 + 0.5 * cos(2 * pi * t / 30))",
    "k * met(#) ^ 1.5",
    "k * min(1, 5000 / (1 + #))",
    "0.1 * abs(sin(t / 7))",
    "exp(-met(#) ^ 2) / 10",
    "log(2 + #) / 100 + max(0, t - 33.3) / 200",
    "k / sqrt(4 + # / 1000)",
]
FUNCTIONS = {name: getattr(math, name) for name in ["exp", "log", "sqrt", "sin", "cos", "pi"]}


def invent(rng: random.Random) -> dict:
    names = [f"c{i}" for i in range(rng.randint(2, 6))] + ["deaths"]
    flows = []
    for i in range(rng.randint(2, 9)):
        source, target = rng.sample(names[:-1], 2)
        rate = rng.choice(RATES)
        while "#" in rate:
            rate = rate.replace("#", rng.choice(names[:-1]), 1)
        flows.append({"name": "newInfections" if i < 2 else "moves", "from": source, "to": target, "rate": rate})
    flows.append({"name": "moves", "to": "c0", "rate": rng.choice(["7", "0.004 * living"])})
    flows.append({"from": "c1", "to": rng.choice(["deaths", None]), "rate": "0.01"})
    return {
        "model": "custom",
        "days": DAYS,
        "definition": {
            "parameters": {"k": rng.uniform(0.1, 1.5)},
            "compartments": {name: 10 ** rng.uniform(0, 7) if name == "c0" or rng.random() < 0.6 else 0 for name in names},
            "fields": {"infected": "c1 + 0.5 * c0"},
            "flows": flows,
        },
        "parameters": {"k": [{"from": CHANGE + 1, "value": rng.uniform(0, 1.5)}]},
        "output": {"decimals": "full"},
    }


def solve(request: dict) -> dict[str, list[float]]:
    definition = request["definition"]
    names = list(definition["compartments"])
    columns = names + ["newInfections", "moves"]
    # Python's ** groups and binds as ^ does. The text is this file's own.
    rates = [compile(flow["rate"].replace("^", "**"), "rate", "eval") for flow in definition["flows"]]

    def slopes(t: float, y: np.ndarray, k: float) -> np.ndarray:
        people = {name: max(0.0, value) for name, value in zip(names, y)}
        living = sum(people.values()) - people["deaths"]
        scope = {**FUNCTIONS, **people, "t": t, "k": k, "living": living, "met": lambda x: x / living}
        scope["infected"] = people["c1"] + 0.5 * people["c0"]
        change = np.zeros(len(columns))
        for flow, rate in zip(definition["flows"], rates):
            moving = eval(rate, scope) * people.get(flow.get("from"), 1)
            for key, sign in [("from", -1), ("to", 1), ("name", 1)]:
                if flow.get(key):
                    change[columns.index(flow[key])] += sign * moving
        return change

    rows = []
    stocks = list(definition["compartments"].values())
    for day in range(1, DAYS + 1):
        k = definition["parameters"]["k"] if day <= CHANGE else request["parameters"]["k"][0]["value"]
        solved = solve_ivp(slopes, (day - 1, day), [*stocks, 0, 0], "RK45", args=(k,), rtol=1e-12, atol=1e-12)
        assert solved.success
        rows.append(solved.y[:, -1])
        stocks = rows[-1][: len(names)]
    return dict(zip(columns, np.transpose(rows).tolist()))


for seed in range(int(sys.argv[1])):
    request = invent(random.Random(seed))
    print(json.dumps({"request": request, "columns": solve(request)}))
