"""The models for SciPy, NumPy and Numba. A state may be a number, or an array with one entry per row."""

import math
import os
from typing import Callable, NamedTuple

import numpy as np
from job import numbers

SIZES = numbers(os.environ["AGE_SIZES"])
GROUPS = len(SIZES)
WEIGHTS = numbers(os.environ["AGE_WEIGHTS"]).reshape(GROUPS, GROUPS).T.copy()
AGE_SIGMA, AGE_GAMMA = 1 / 3, 1 / 5


def sita(y, dy, beta, season):
    Lambda, mu, theta, gamma, omega, alpha, p, m, d = 20000.0, 0.02, 0.2, 0.1, 0.1, 0.05, 0.03, 0.1, 0.33
    S, I, T1, T2, A = y[0], y[1], y[2], y[3], y[4]
    infection = beta * S * I / ((S + I) + (T1 + T2 + A))
    dy[0] = Lambda - mu * S - infection
    dy[1] = infection - (theta + gamma + mu) * I
    dy[2] = theta * I - (omega + alpha + mu) * T1
    dy[3] = omega * T1 + m * A - (p + mu) * T2
    dy[4] = gamma * I + alpha * T1 + p * T2 - (m + mu + d) * A


def seasonal(y, dy, beta0, season):
    sigma, gamma, mu = 365 / 8, 365 / 5, 0.02
    S, E, I = y[0], y[1], y[2]
    infection = beta0 * season * S * I
    dy[0] = mu - mu * S - infection
    dy[1] = infection - (sigma + mu) * E
    dy[2] = sigma * E - (gamma + mu) * I


def age(y, dy, q, season):
    S, E, I = y[:GROUPS], y[GROUPS : 2 * GROUPS], y[2 * GROUPS : 3 * GROUPS]
    infection, onset, recovery = q * S * (WEIGHTS @ I), AGE_SIGMA * E, AGE_GAMMA * I
    np.concatenate((-infection, infection - onset, onset - recovery, recovery), out=dy)


def age_in_loops(y, dy, q, season):
    """For Numba, where temporary arrays would cost more than the arithmetic."""
    for a in range(GROUPS):
        force = 0.0
        for b in range(GROUPS):
            force += WEIGHTS[a, b] * y[2 * GROUPS + b]
        infection, onset, recovery = q * y[a] * force, AGE_SIGMA * y[GROUPS + a], AGE_GAMMA * y[2 * GROUPS + a]
        dy[a] = -infection
        dy[GROUPS + a] = infection - onset
        dy[2 * GROUPS + a] = onset - recovery
        dy[3 * GROUPS + a] = recovery


def stiff(y, dy, k, season):
    T, I, V = y
    infection = k * V * T
    dy[0] = 1e4 - 0.01 * T - infection
    dy[1] = infection - I
    dy[2] = 3000 * I - 23 * V


class Model(NamedTuple):
    rates: Callable
    initial: np.ndarray
    observed: int
    forcing: Callable = lambda t: 1.0

    def seasons(self, step, steps):
        """The forcing at every half step, which all rows share."""
        return np.array([self.forcing(half * step / 2) for half in range(2 * steps + 1)])


MODELS = {
    "sita": Model(sita, np.array([999000.0, 1000, 0, 0, 0]), 1),
    "seasonal": Model(seasonal, np.array([0.06, 0.001, 0.001]), 2, lambda t: 1 + 0.08 * math.cos(math.tau * t)),
    "age": Model(age, np.concatenate((SIZES - 10, np.repeat([0, 10, 0], GROUPS))), 2 * GROUPS),
    "stiff": Model(stiff, np.array([1e6, 0, 1e-3]), 2),
}
