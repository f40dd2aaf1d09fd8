"""R0 over a grid, by batched linear algebra on F and V. Arguments: MODEL SECONDS FIRST_AXIS SECOND_AXIS"""

import sys

import numpy as np
from job import measure, numbers

ROWS_PER_BATCH = 8192


# Each gives the rows of F that are not zero, which are its first, and V, at the disease-free point.
def sita(beta, theta):
    mu, gamma, omega, alpha, p, m, d = 0.02, 0.1, 0.1, 0.05, 0.03, 0.1, 0.33
    return [[beta, 0, 0, 0]], [
        [theta + gamma + mu, 0, 0, 0],
        [-theta, omega + alpha + mu, 0, 0],
        [0, -omega, p + mu, -m],
        [-gamma, -alpha, -p, m + mu + d],
    ]


def seasonal(beta0, gamma):
    sigma, mu = 365 / 8, 0.02
    return [[0, 1.08 * beta0]], [[sigma + mu, 0], [-sigma, gamma + mu]]


def malaria(a, mu):
    m, b, c, r = 2, 0.1, 0.5, 0.01
    return [[0, m * a * b], [a * c, 0]], [[r, 0], [0, mu]]


def stack(entries):
    matrices = np.zeros((ROWS_PER_BATCH, len(entries), len(entries[0])))
    for i, row in enumerate(entries):
        for j, entry in enumerate(row):
            if np.ndim(entry) or entry:
                matrices[:, i, j] = entry
    return matrices


def r0(F, V):
    """Only the compartments that new infections enter matter, and one of them needs no eigenvalues."""
    entered = F.shape[1]
    K = F @ np.linalg.solve(V, np.eye(V.shape[1], entered)[None])
    return K[:, 0, 0] if entered == 1 else np.abs(np.linalg.eigvals(K)).max(axis=1)


name, seconds, *axes = sys.argv[1:]
matrices = {"sita": sita, "seasonal": seasonal, "malaria": malaria}[name]
grid = np.meshgrid(*map(numbers, axes), indexing="ij")
batch = [np.resize(axis, ROWS_PER_BATCH) for axis in grid]
measure(lambda: r0(*map(stack, matrices(*batch)))[: grid[0].size], ROWS_PER_BATCH, seconds)
