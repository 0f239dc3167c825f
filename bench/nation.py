"""NumPy and Numba on the request in NationBench.java, which comes with some of our rows as a line of JSON on standard input."""

import json
import sys
from collections.abc import Callable
from functools import partial

import numpy as np
from numba import njit
from peer import PROMISED, Array, error, quickest, serve
from scipy.integrate import solve_ivp

given = json.loads(sys.stdin.readline())
structure, parameters = given["request"]["structure"], given["request"]["parameters"]
DAYS = np.arange(1, given["request"]["days"] + 1)
SIGMA, GAMMA = 1 / parameters["latentPeriod"], 1 / parameters["infectiousPeriod"]
FATALITY, AWAY = parameters["fatalityRate"], structure["timeAway"]

# Arrays are region × group. SPENT holds the shares of each region's people by where they spend the day.
PEOPLE = np.array([region["people"] for region in structure["regions"]], dtype=float)
SPENT = np.array(structure["commuters"]) / PEOPLE.sum(axis=1, keepdims=True)
np.fill_diagonal(SPENT, 1 - SPENT.sum(axis=1))
GATHERED = SPENT.T.copy()
contacts = np.array(structure["contacts"])
SPREAD = parameters["reproductionNumber"] * GAMMA * contacts.T.copy() / np.abs(np.linalg.eigvals(contacts)).max()

START = np.zeros((5, *PEOPLE.shape))
START[2, 0] = PEOPLE[0] / PEOPLE[0].sum() * parameters["initialInfected"][structure["regions"][0]["name"]]
START[0] = PEOPLE - START[2]
SHAPE = START.shape


def force(infectious: Array, living: Array) -> Array:
    by_day = SPENT @ ((GATHERED @ infectious) / (GATHERED @ living))
    return ((1 - AWAY) * infectious / living + AWAY * by_day) @ SPREAD


def slopes(_: float, y: Array) -> Array:
    s, e, i, _, d = y.reshape(SHAPE)
    caught, onsets, ends = force(i, PEOPLE - d) * s, SIGMA * e, GAMMA * i
    return np.concatenate((-caught, caught - onsets, onsets - ends, (1 - FATALITY) * ends, FATALITY * ends), axis=None)


compiled_force = njit(force, fastmath=True, error_model="numpy")


@njit(fastmath=True, error_model="numpy")
def compiled_slopes(_: float, y: Array) -> Array:
    state, out = y.reshape(SHAPE), np.empty(SHAPE)
    risk = compiled_force(state[2], PEOPLE - state[4])
    for r in range(SHAPE[1]):
        for g in range(SHAPE[2]):
            caught, onsets, ends = risk[r, g] * state[0, r, g], SIGMA * state[1, r, g], GAMMA * state[2, r, g]
            out[0, r, g], out[1, r, g], out[2, r, g] = -caught, caught - onsets, onsets - ends
            out[3, r, g], out[4, r, g] = (1 - FATALITY) * ends, FATALITY * ends
    return out.ravel()


def solve(equations: Callable[[float, Array], Array], method: str, tolerance: float) -> Array:
    return solve_ivp(equations, (0, DAYS[-1]), START.ravel(), method, DAYS, rtol=tolerance, atol=tolerance).y


random = np.random.default_rng(1)


def binomial_steps(steps_a_day: int = 4) -> Array:
    """The nation's people in each compartment, by day."""
    step = 1 / steps_a_day
    onset, end = -np.expm1(-SIGMA * step), -np.expm1(-GAMMA * step)
    state = np.rint(START).astype(np.int64)
    s, e, i, r, d = state
    totals = np.empty((len(DAYS), len(state)))
    for day in range(len(DAYS)):
        for _ in range(steps_a_day):
            caught = random.binomial(s, -np.expm1(-step * force(i.astype(float), PEOPLE - d)))
            onsets, ends = random.binomial(e, onset), random.binomial(i, end)
            dying = random.binomial(ends, FATALITY)
            s -= caught
            e += caught - onsets
            i += onsets - ends
            r += ends - dying
            d += dying
        totals[day] = state.sum(axis=(1, 2))
    return totals


exact = solve(slopes, "DOP853", 1e-13)
ours = np.array(given["rows"]).T
size = exact.reshape(5, -1, len(DAYS))[3, :, -1].sum()
if abs(binomial_steps()[-1, 3] / size - 1) > 0.05:
    sys.exit("the binomial steps are of another epidemic")
loose = partial(solve, slopes, "RK45", PROMISED)
serve(
    error(ours, exact[:, np.array(given["days"]) - 1]),
    {
        "numpy": quickest({"NumPy under RK45": partial(solve, slopes, "RK45")}, exact),
        "loose": (f"NumPy under RK45 with tolerances of 1e-6, whose rows are out by {error(loose(), exact):.0e}", loose),
        "numba": quickest({f"Numba under {m}": partial(solve, compiled_slopes, m) for m in ("RK45", "DOP853")}, exact),
        "binomial": ("NumPy's quarter-day binomial steps", binomial_steps),
    },
)
