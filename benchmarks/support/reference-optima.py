"""Prints reference-optima.json: the optima of the built-in problems at several sizes, by SciPy.

The problems are written out again here, so that the values check slackbench's definitions as well as its solver.
"""

import json

import numpy as np
from scipy.optimize import least_squares, linprog, minimize, nnls


def grid(a, b, M):
    return np.linspace(a, b, M + 1)


def lp(cost, A, b):
    """min cost.x subject to A x <= b, with x free."""
    tight = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
    result = linprog(cost, A_ub=A, b_ub=b, bounds=(None, None), options=tight)
    assert result.status == 0, result.message
    return result.fun


def chebyshev(basis, target):
    ones = np.ones((len(target), 1))
    return lp(np.eye(basis.shape[1] + 1)[0], np.block([[-ones, basis], [-ones, -basis]]), np.r_[target, -target])


def nlp(f, c, start):
    """min f subject to c <= 0."""
    constraint = {"type": "ineq", "fun": lambda x: -c(x)}
    options = {"ftol": 1e-15, "maxiter": 2000}
    x = minimize(f, start, method="SLSQP", jac="3-point", constraints=constraint, options=options).x
    assert c(x).max() < 1e-9
    return f(x)


def minimax(phi, w, start):
    y = least_squares(phi, start, args=(w,), xtol=1e-15, ftol=1e-15, gtol=1e-15).x
    return nlp(lambda x: x[0], lambda x: np.r_[phi(x[1:], w), -phi(x[1:], w)] - x[0], np.r_[abs(phi(y, w)).max(), y])


def polygon(angle):
    return lp([0, 1], -np.c_[np.cos(angle), np.sin(angle)], np.ones(len(angle)))


def plane(p, q):
    one = np.ones(len(p))
    return lp([0, 0, 0, 1], np.r_[-np.c_[one, p, q, one], np.c_[one, p, q, 0 * one]], np.r_[-p * p * q, p * p * q])


def sipow3(M):
    j = np.arange(1, M // 2 + 1)
    s, sides = 8 * (j - 1) / M, [j <= M // 8, j <= M // 4, j <= 3 * M // 8]
    return plane(np.select(sides, [0, s - 1, 1], s - 3), np.select(sides, [s, 1, s - 2], 0))


def sipow4(M):
    a = np.pi / 4 - 2 * np.pi * np.arange(1, M // 2 + 1) / M
    return plane(0.5 - 0.5**0.5 * np.cos(a), 0.5 - 0.5**0.5 * np.sin(a))


def exponentials(M, weights, rates):
    k = len(rates)
    return minimax(lambda y, w: 1 / (1 + w) - np.exp(np.outer(w, y[k:])) @ y[:k], grid(-0.5, 0.5, M), weights + rates)


def powers(t, count):
    return np.vander(t, count, increasing=True)


def tfi1(t):
    return nlp(lambda x: x @ x, lambda x: x[0] + x[1] * np.exp(x[2] * t) + np.exp(2 * t) - 2 * np.sin(4 * t), [1, 1, 1])


def ksip(t):
    j = np.arange(1, 21)
    return nlp(lambda x: np.sum(x * x / (2 * j) + x / j), lambda x: np.sin(t) - powers(t, 20) @ x, np.full(20, 2.0))


def liswet1(N):
    """A convex sequence is a line plus a non-negative combination of hinges."""
    i = np.arange(N + 2.0)
    d = np.sqrt(i / (N + 1)) + 0.1 * np.sin(i + 1)
    line = np.linalg.qr(powers(i, 2))[0]
    off_line = lambda v: v - line @ (line.T @ v)
    return nnls(off_line(np.maximum(0, i[:, None] - i[None, 1:-1])), off_line(d))[1] ** 2 / 2


def powell20(N):
    k = np.arange(1, N)
    z = np.r_[0, np.cumsum((-1.0) ** k * k - 0.5)]
    return np.sum((z - z.mean()) ** 2) / 2


def fir(M):
    w = np.r_[np.linspace(0, 0.4 * np.pi, M), np.linspace(0.45 * np.pi, np.pi, M)]
    return chebyshev(np.cos(np.outer(w, np.arange(32))), np.r_[np.ones(M), np.zeros(M)])


def on(a, b, solve):
    return lambda M: solve(grid(a, b, M))


SIPOW, OET, TFI = [20, 100, 500, 2000, 10000], [2, 100, 500, 2000], [10, 50, 100, 1000, 10000]
PROBLEMS = {
    "SIPOW1": (SIPOW, lambda M: polygon(2 * np.pi * np.arange(1, M + 1) / M)),
    "SIPOW2": (SIPOW, lambda M: polygon(4 * np.pi * np.arange(M // 2 + 1) / M)),
    "SIPOW3": (SIPOW, sipow3),
    "SIPOW4": (SIPOW, sipow4),
    "OET1": (OET, on(0, 2, lambda w: chebyshev(np.c_[w, np.exp(w)], w * w))),
    "OET2": (OET, lambda M: exponentials(M, [1], [-1])),
    "OET3": (OET + [50000], on(0, 1, lambda w: chebyshev(powers(w, 3), np.sin(w)))),
    "OET4": (OET, on(0, 1, lambda w: minimax(lambda y, w: np.exp(w) - (y[0] + y[1] * w) / (1 + y[2] * w), w, [1, 0, 0]))),
    "OET5": (OET, on(0.25, 1, lambda w: minimax(lambda y, w: w**0.5 - y[3] + np.polyval(y[:3], w) ** 2, w, [1] * 4))),
    "OET6": (OET, lambda M: exponentials(M, [0.1, 0.9], [-4, -0.6])),
    "OET7": (OET, lambda M: exponentials(M, [0.006, 0.29, 0.7], [-7.5, -2.5, -0.4])),
    "TFI1": (TFI, on(0, 1, tfi1)),
    "TFI2": (TFI, on(0, 1, lambda t: lp([1, 1 / 2, 1 / 3], -powers(t, 3), -np.tan(t)))),
    "TFI3": (TFI, on(0, 1, lambda t: nlp(lambda x: np.exp(x).sum(), lambda x: 1 / (1 + t * t) - powers(t, 3) @ x, [1, 0.5, 0]))),
    "PT": (OET, on(0, 1, lambda w: lp([1, 0], np.c_[-np.ones(len(w)), 3 * w * w - w - 1], w * w - w))),
    "KSIP": ([10, 100, 1000, 5000], on(0, 1, ksip)),
    "LISWET1": ([10, 50, 100, 400, 2000], liswet1),
    "POWELL20": ([4, 10, 100, 400, 1000, 10000], powell20),
    # The tetrahedron, the octahedron and the icosahedron.
    "KISSING": ([4, 6, 12], {4: -1 / 3, 6: 0, 12: 5**-0.5}.get),
    "FIR": ([20, 100, 500, 2000, 10000], fir),
}

optima = {name: {M: float(f"{solve(M):.11g}") for M in sizes} for name, (sizes, solve) in PROBLEMS.items()}
print(json.dumps(optima, indent=2))
