"""The paper's recipe on Mackey-Glass: a BDF solver on the state and its whole N x N variational system, with
Gram-Schmidt every 0.5 time units. It is given a sparse Jacobian, without which it would be far slower."""
import json
import sys
import time

import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp

N, TAU, INTERVAL = 50, 50, 0.5
index = np.arange(1, N + 1)
present, past = np.ones(N), (-1.0) ** (index - 1)
A = np.vstack([np.diag(TAU / (2 * index - 1))[:-1], present])
B = 2.0 * ((index[:, None] < index) & ((index[:, None] + index) % 2 == 1))
L, forcing = np.linalg.solve(A, B), np.linalg.solve(A, np.eye(N)[-1])


def jacobian(eta):
    power = (past @ eta) ** 10
    return L + np.outer(forcing, 0.2 * (1 - 9 * power) / (1 + power) ** 2 * past - 0.1 * present)


def rate(_, z):
    eta, x = z[:N], past @ z[:N]
    f = 0.2 * x / (1 + x**10) - 0.1 * present @ eta
    return np.concatenate([L @ eta + forcing * f, (z[N:].reshape(N, N) @ jacobian(eta).T).ravel()])


def blocks(_, z):
    return sparse.kron(sparse.identity(N + 1), jacobian(z[:N]), format="csc")


def main(length):
    z = np.concatenate([0.5 * np.eye(N)[0], np.eye(N).ravel()])
    began = time.perf_counter()
    for _ in range(round(length / INTERVAL)):
        z = solve_ivp(rate, (0, INTERVAL), z, method="BDF", jac=blocks, rtol=1e-6, atol=1e-6).y[:, -1]
        z[N:] = np.linalg.qr(z[N:].reshape(N, N).T)[0].T.ravel()
    print(json.dumps({"seconds": [time.perf_counter() - began], "x": present @ z[:N]}))


main(**json.loads(sys.argv[1]))
