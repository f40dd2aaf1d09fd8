"""The regimes of the bundled SITA, by fsolve and eigvals in a loop. Arguments: SECONDS BETAS THETAS

The state is in shares of N, and the answers are 0 for disease-free, 1 for endemic and 2 for anything else.
"""

import sys

import numpy as np
from job import measure, numbers
from scipy.optimize import fsolve

mu, gamma, omega, alpha, p, m, d = 0.02, 0.1, 0.1, 0.05, 0.03, 0.1, 0.33
DISEASE_FREE = np.array([1.0, 0, 0, 0, 0])
GUESS = np.array([0.5, 0.02, 0.02, 0.05, 0.01])


def residual(y, beta, theta):
    """The equation of I is divided by I, so that the search cannot fall into the disease-free root."""
    S, I, T1, T2, A = y.tolist()
    return [
        mu - beta * S * I - mu * S,
        beta * S - (theta + gamma + mu),
        theta * I - (omega + alpha + mu) * T1,
        omega * T1 + m * A - (p + mu) * T2,
        gamma * I + alpha * T1 + p * T2 - (m + mu + d) * A,
    ]


def residual_jacobian(y, beta, theta):
    S, I = y.tolist()[:2]
    return [
        [-beta * I - mu, -beta * S, 0, 0, 0],
        [beta, 0, 0, 0, 0],
        [0, theta, -(omega + alpha + mu), 0, 0],
        [0, 0, omega, -(p + mu), m],
        [0, gamma, alpha, p, -(m + mu + d)],
    ]


def is_stable(y, beta, theta):
    jacobian = residual_jacobian(y, beta, theta)
    jacobian[1][:2] = beta * y[1], beta * y[0] - (theta + gamma + mu)
    return np.linalg.eigvals(jacobian).real.max() < 0


def regime(*point):
    root = fsolve(residual, GUESS, point, residual_jacobian)
    endemic = root.min() > -1e-12 and is_stable(root, *point)
    return 2 if endemic == is_stable(DISEASE_FREE, *point) else int(endemic)


seconds, betas, thetas = sys.argv[1:]
points = [(beta, theta) for beta in numbers(betas).tolist() for theta in numbers(thetas).tolist()]
measure(lambda: [regime(*point) for point in points], len(points), seconds)
