"""Solves one SIRVVD scenario, whose beta jumps after day 60, with SciPy. Prints a JSON object of columns."""

import json

import numpy as np
from scipy.integrate import solve_ivp

GAMMA, ALPHA1, ALPHA2, SIGMA1, SIGMA2 = 0.13, 0.01, 0.04, 0.356, 0.88
THETA0, THETA1, THETA2 = 0.005, 0.01, 0.002
DELTA = np.array([0.01, 0.004, 0.001])


def slopes(_, y, beta):
    s, v1, v2, i0, i1, i2, r = y[:7]
    infected = np.array([i0, i1, i2])
    caught = beta * infected.sum() * np.array([s, (1 - SIGMA1) * v1, (1 - SIGMA2) * v2])
    return [
        -caught[0] - ALPHA1 * s + THETA0 * r + THETA1 * v1 + THETA2 * v2,
        ALPHA1 * s - (ALPHA2 + THETA1) * v1 - caught[1],
        ALPHA2 * v1 - THETA2 * v2 - caught[2],
        *(caught - GAMMA * infected),
        GAMMA * (1 - DELTA) @ infected - THETA0 * r,
        GAMMA * DELTA @ infected,
        caught.sum(),
    ]


state = [1e6 - 10, 0, 0, 10, 0, 0, 0, 0, 10]
parts = []
for first, last, beta in ((0, 60, 2.5e-7), (60, 365, 7e-7)):
    parts.append(solve_ivp(slopes, (first, last), state, "Radau", range(first + 1, last + 1), args=(beta,), rtol=1e-11, atol=1e-11).y)
    state = parts[-1][:, -1]
names = "susceptible dose1 dose2 infectedUnvaccinated infectedDose1 infectedDose2 recovered deaths cumulativeInfections".split()
columns = dict(zip(names, np.hstack(parts).tolist()))
columns["newInfections"] = np.diff([10, *columns["cumulativeInfections"]]).tolist()
print(json.dumps(columns))
