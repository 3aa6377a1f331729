"""One Lyapunov spectrum by JiTCDDE, as JSON. Only the run is timed: neither compilation nor the transient counts."""
import json
import sys
import time
import warnings

import numpy as np
from jitcdde import jitcdde_lyap, t, y
from symengine import cos, sin, tanh

BATCHES = 32


def mackey_glass(tau):
    return [0.2 * y(0, t - tau) / (1 + y(0, t - tau) ** 10) - 0.1 * y(0)], [0.5], 1


def laser():
    """In nanoseconds, with E in units of 1e10 and N of 1e24: JiTCDDE has one absolute tolerance for all variables."""
    gain, lag = 840 * (y(2) - 1.4), y(1) - y(1, t - 1.5)
    net = (gain - 1 / 1.927e-3) / 2
    rates = [
        net * y(0) + 6 * y(0, t - 1.5) * cos(lag),
        3 * net - 6 * y(0, t - 1.5) / y(0) * sin(lag),
        1.098 - y(2) / 2.04 - 1e-4 * gain * y(0) ** 2,
    ]
    return rates, [1.3, 0, 1.9], 1e-9


def enso():
    feedback = -2.1 * tanh(10 * y(0, t - 0.95)) + 1.05 * tanh(10 * y(0, t - 5.13))
    return [feedback + 3 * cos(2 * np.pi * t)], [0.025], 1


def lorenz():
    past = y(2, t - 0.13)
    return [10 * (y(1) - y(0)), 28 * y(0) - y(1) - y(0) * past, y(0) * y(1) - 8 / 3 * past], [1, 1, 1], 1


# Each gives the right sides, the history and its unit of time.
MODELS = {
    "mackey-glass": lambda: mackey_glass(50),
    "long-delay": lambda: mackey_glass(300),
    "bimodal": lambda: ([0.5 * y(0, t - 3.35) - 20 * y(0, t - 3.35) ** 3], [0.05], 1),
    "enso": enso,
    "lorenz": lorenz,
    "laser": laser,
}


def main(model, count, transient, length, interval, repeats):
    rates, history, unit = MODELS[model]()
    transient, length, interval = transient / unit, length / unit, interval / unit
    system = jitcdde_lyap(rates, n_lyap=count, verbose=False, simplify=False)
    system.constant_past(history)
    system.compile_C(simplify=False, do_cse=True)
    system.set_integration_parameters(atol=1e-6, rtol=1e-6)
    # Its error control cannot get past the kinks of its random tangents on every model, so small fixed steps do.
    # It orthonormalises the whole past after each, so with many tangents they cannot be as small.
    system.integrate_blindly(3 * system.max_delay, system.max_delay / (2000 if count < 10 else 150))
    for moment in np.arange(system.t + interval, transient, interval):
        system.integrate(moment)

    seconds, samples = [], []
    for _ in range(repeats):
        moments = system.t + interval * np.arange(1, round(length / interval) + 1)
        began = time.perf_counter()
        samples = [system.integrate(moment)[1:] for moment in moments]
        seconds.append(time.perf_counter() - began)
    local, weights = np.array([each[0] for each in samples]) / unit, np.array([each[1] for each in samples])
    batches = [np.average(local[part], axis=0, weights=weights[part]) for part in np.array_split(range(len(local)), BATCHES)]
    values, errors = np.average(local, axis=0, weights=weights), np.std(batches, axis=0, ddof=1) / np.sqrt(BATCHES)
    exponents = [{"value": v, "error": e} if np.isfinite(v + e) else None for v, e in zip(values, errors)]
    print(json.dumps({"seconds": seconds, "exponents": exponents}))


warnings.simplefilter("ignore")
main(**json.loads(sys.argv[1]))
