"""The formulas printed in the paper's appendix, one point at a time, with its slips mended."""

from math import acosh, asin, atan, cbrt, cos, log, pi, sin, sqrt


def multipeakon(t, x, a, b):
    """u and F for α = a and β = b, at t > 0."""
    a = a if t >= 2 else 0  # The formulas for t < 2 are those for t ≥ 2 with α = 0.
    if x <= a / 2 - a * t / 2 - (2 + b - a) * t**2 / 8:
        return -a / 2 - (2 + b - a) * t / 4, 0
    if x <= a / 2 - a * t / 2 - (2 - b - a) * t**2 / 8:
        F = (8 * x - 4 * a + 4 * a * t + (2 + b - a) * t**2) / (2 * t**2)
        return (4 * x - 2 * a + a * t) / (2 * t), F
    if x <= (2 + a) / 2 + (2 - a) * t / 2 + (b + a) * t**2 / 8:
        F = (8 * x + 4 * (2 * b - a) + 4 * (2 * b + a) * t + (2 + b - a) * t**2) / (2 * (t + 2) ** 2)
        return (4 * x - 4 * a - (2 - b - 2 * a) * t) / (2 * (t + 2)), F
    if x <= (4 - a) / 2 + a * t / 2 + (2 + b - a) * t**2 / 8:
        F = (8 * x + 4 * (2 * b - a) - 4 * (4 + 2 * b - a) * t + (2 + b - a) * t**2) / (2 * (t - 2) ** 2)
        return (4 * x - 8 - (2 + b) * t) / (2 * (t - 2)), F
    return a / 2 + (2 + b - a) * t / 4, 2 + b - a


def multipeakon_particle(t, xi, a, b):
    """y, U and V."""
    a = a if t >= 2 else 0
    if xi <= 0:
        return xi + a / 2 - a * t / 2 - (2 + b - a) * t**2 / 8, -a / 2 - (2 + b - a) * t / 4, 0
    if xi <= b:
        y = t**2 * xi / 4 + a / 2 - a * t / 2 - (2 + b - a) * t**2 / 8
        return y, xi * t / 2 - a / 2 - (2 + b - a) * t / 4, xi
    if xi <= 2 + b:
        y = (t + 2) ** 2 * xi / 8 - (b - a) / 2 - (b + a) * t / 2 - (2 - a) * t**2 / 8
        return y, (t + 2) * xi / 4 - (b + a) / 2 - (2 - a) * t / 4, (xi + b) / 2
    if xi <= 4 + b:
        c = 3 * a + a * b
        y = (1 - a) * (t - 2) ** 2 * xi / 8 - (b - c) / 2 + (4 + b - c) * t / 2 - (2 - c) * t**2 / 8
        U = (1 - a) * (t - 2) * xi / 4 + (4 + b - c) / 2 - (2 - c) * t / 4
        return y, U, (1 - a) * xi / 2 + (b + 2 * a + a * b) / 2
    y = xi - (4 + 2 * b + a) / 2 + a * t / 2 + (2 + b - a) * t**2 / 8
    return y, a / 2 + (2 + b - a) * t / 4, 2 + b - a


def cusp(t, x, a):
    """u and F for t ≤ 3."""
    if x <= -1 + t - t**2 / 3 + a * t**3 / 54:
        return 1 - 2 * t / 3 + a * t**2 / 18, 0
    if x <= -a * t**3 / 54:
        root = cbrt(x + (2 - a) * t**3 / 54)
        kept = 1 if root <= 0 else cbrt(1 - a)
        return kept * root**2 - (2 - a) * t**2 / 18, 4 / 3 * (kept**2 * root + 1 - t / 3)
    if x <= 1 + t + t**2 / 3 - a * t**3 / 54:
        root = cbrt(x + (2 + a) * t**3 / 54)
        return root**2 - (2 + a) * t**2 / 18, 4 / 3 * (root + 1 - (1 + a) * t / 3)
    return 1 + 2 * t / 3 - a * t**2 / 18, 8 / 3 - 4 * a * t / 9


def cusp_label(z):
    return z + 4 / 3 * (1 + cbrt(z))


def cusp_particle(t, z, a):
    """y, U and V of the particle that starts at z in [−1, 1]."""
    if t > 3:  # V no longer changes.
        y, U, V = cusp_particle(3, z, a)
        push = V / 2 - (8 - 4 * a) / 12
        return y + U * (t - 3) + push * (t - 3) ** 2 / 2, U + push * (t - 3), V
    r = cbrt(abs(z))
    if z > 0:
        V = 4 / 3 * (r + 1 - a * t / 3)
        return (r + t / 3) ** 3 - (2 + a) * t**3 / 54, (r + t / 3) ** 2 - (2 + a) * t**2 / 18, V
    y, U = -(2 - a) * t**3 / 54, -(2 - a) * t**2 / 18
    if 3 * r > t:
        return y + (t / 3 - r) ** 3, U + (t / 3 - r) ** 2, 4 / 3 * (1 - r)
    V = 4 / 3 * (1 - (1 - a) * r - a * t / 3)
    return y - (1 - a) * (3 * r - t) ** 3 / 27, U + (1 - a) * (3 * r - t) ** 2 / 9, V


def cosine_label(z):
    return (2 + pi**2) * z / 2 - pi / 4 * sin(2 * pi * z)


def cosine_energy(t, a):
    return 2 * pi**2 if t <= 2 / pi else pi**2 * (2 - a) - pi * a * _arc(t)


def cosine_particle(t, z, a):
    """y, U and V of the particle that starts at z in [0, 4]."""
    W, c = 2 * pi * z - sin(2 * pi * z), cos(pi * z)
    if t <= 2 / pi:
        return z + c * t + pi / 16 * (W - 4 * pi) * t**2, c + pi / 8 * (W - 4 * pi) * t, pi / 4 * W
    front, b, B, arc = asin(2 / (pi * t)) / pi, _b(t, a), _B(t, a), _arc(t)
    y, U, V = z + c * t + pi / 16 * W * t**2, c + pi / 8 * W * t, pi / 4 * W
    if z <= front:
        return y + 1 - pi * t - B / 4, U - pi - b / 4, V
    if 1 - front <= z <= 2 + front:
        return y - pi**2 * t**2 / 4, U - pi**2 * t / 2, V - pi**2 * a / 2 - pi / 2 * a * arc
    if z >= 3 - front:
        return (
            y - 1 + pi * t + B / 4 - pi**2 * t**2 / 2,
            U + pi + b / 4 - pi**2 * t,
            V - pi**2 * a - pi * a * arc,
        )
    s = 2 / (pi * sin(pi * z))
    bs, Bs = _b(s, a), _B(s, a) + _b(s, a) * (t - s)
    y, U = y - pi / 16 * W * a * (t - s) ** 2, U - pi / 8 * W * a * (t - s)
    V = (1 - a) * V + (-pi / 4 * a * arc if z < 1 else pi**2 / 2 * a - 3 * pi / 4 * a * arc)
    if z <= 0.5:
        y += 1 - pi * t - (B + Bs) / 8 - pi**2 / 16 * (2 - a) * (t - s) ** 2
        return y, U - pi - (b + bs) / 8 - pi**2 / 8 * (2 - a) * (t - s), V
    if z < 1:
        y += -(B - Bs) / 8 - pi**2 / 16 * ((2 - a) * t**2 + 2 * (2 + a) * t * s - (2 + a) * s**2)
        return y, U - (b - bs) / 8 - pi**2 / 8 * ((2 - a) * t + (2 + a) * s), V
    if z <= 2.5:
        y += (B - Bs) / 8 - pi**2 / 16 * ((6 - 5 * a) * t**2 + (10 * a - 4) * t * s + (2 - 5 * a) * s**2)
        return y, U + (b - bs) / 8 - pi**2 / 8 * ((6 - 5 * a) * t + (5 * a - 2) * s), V
    y += -1 + pi * t + (B + Bs) / 8
    y -= pi**2 / 16 * ((6 - 5 * a) * t**2 + (4 + 10 * a) * t * s - (2 + 5 * a) * s**2)
    return y, U + pi + (b + bs) / 8 - pi**2 / 8 * ((6 - 5 * a) * t + (2 + 5 * a) * s), V


def _arc(t):
    angle = 2 * asin(2 / (pi * t))
    return sin(angle) - angle


def _b(t, a):
    k = 2 / (pi * t)
    return (
        pi**2 * (2 - a) * (t - 2 / pi)
        + 2 * pi * a * (t * asin(k) - 1 + 2 / pi * acosh(1 / k))
        + 4 * a * (sqrt(1 - k**2) + log(2 / pi) - log(t * sqrt(1 - k**2) + t))
    )


def _B(t, a):
    k = 2 / (pi * t)
    r = t * sqrt(1 - k**2)
    return (
        pi**2 / 2 * (2 - a) * (t - 2 / pi) ** 2
        + 2 * a * (1 - pi * t)
        + 4 * a * t * log(2 / pi)
        + 8 * a * r
        + a * (pi * t**2 * asin(k) - 2 * r + 4 * t * acosh(1 / k))
        - a * (8 / pi * atan(pi / 2 * r) + 4 * t * log(r + t))
    )
