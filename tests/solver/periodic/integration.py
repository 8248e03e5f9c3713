"""The cells' equations on a circle, integrated plainly by Runge and Kutta from one breaking to the next.

With f = ±√dy and g = ±√m they are f′ = g/2 and g′ = −E f/2L, and a cell breaks where f changes sign.
"""

import math

import numpy as np


def integrate(x, u, alpha, t_end, form, atom=None, step=0.01):
    """y, U, V and H of the nodes at `t_end`, and the breakings as rows (t, x, energy). `atom` is (node, energy)."""
    width, period = np.diff(x), x[-1] - x[0]
    z = np.array([np.sqrt(width), np.diff(u) / np.sqrt(width)])
    if atom:
        z, width = np.insert(z, atom[0], [0, math.sqrt(atom[1])], axis=1), np.insert(width, atom[0], 0)

    def rate(z):
        return np.array([z[1] / 2, -(z[1] @ z[1]) * z[0] / (2 * period)])

    def after(z, dt):
        a = rate(z)
        b = rate(z + dt / 2 * a)
        c = rate(z + dt / 2 * b)
        return z + dt / 6 * (a + 2 * b + 2 * c + rate(z + dt * c))

    def uniform(values):
        return width @ (values[:-1] + values[1:]) / (2 * period) if form == "symmetric" else values[0]

    def summed(steps, at_uniform=None):
        values = np.append(0, np.cumsum(steps))
        return values if at_uniform is None else values - uniform(values) + at_uniform

    place, speed = uniform(x[0] + summed(z[0] ** 2)), uniform(u[0] + summed(z[0] * z[1]))
    t, lost, events = 0.0, np.zeros(len(width)), []
    while t < t_end:
        dt = min(step / max(math.sqrt(z[1] @ z[1] / period), 0.01), t_end - t)
        crossing = np.flatnonzero(z[0] * after(z, dt)[0] < 0)
        if len(crossing):
            cell, dt = crossing[np.argmax(z[0, crossing] / z[1, crossing])], 0.0
            for _ in range(4):  # Newton's method
                f, g = after(z, dt)[:, cell]
                dt -= 2 * f / g
        z, t = after(z, dt), t + dt
        if len(crossing):
            events.append((t, summed(z[0] ** 2, place + speed * t)[cell], z[1, cell] ** 2))
            lost[cell] += alpha * z[1, cell] ** 2
            z[:, cell] = 0, math.sqrt(1 - alpha) * z[1, cell]
    nodes = summed(z[0] ** 2, place + speed * t), summed(z[0] * z[1], speed), summed(z[1] ** 2)
    return (*nodes, nodes[2] + summed(lost)), np.array(events).reshape(-1, 3)
