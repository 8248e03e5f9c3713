"""Numbers as they are written in a label or a caption."""

import math
from fractions import Fraction


def number(value: float, digits: int = 4) -> str:
    """Write a number to so many significant digits, such as 1.5×10^{-7}, for use between a label's dollar signs."""
    if math.isinf(value):
        return "∞"
    mantissa, _, exponent = f"{value + 0.0:.{digits}g}".partition("e")
    if not exponent:
        return mantissa
    return ("" if mantissa == "1" else f"{mantissa}×") + f"10^{{{int(exponent)}}}"


def exact_number(value: float) -> str:
    """Write a number as `number` does, but as 2/π, π/4 or 1/3 where it is that and has no short decimal."""
    if math.isfinite(value) and float(f"{value:.4g}") != value and 0.01 < value < 100:
        for factor, above, below in ((1.0, "", ""), (math.pi, "π", ""), (1 / math.pi, "", "π")):
            ratio = Fraction(value / factor).limit_denominator(12)
            if math.isclose(ratio * factor, value, rel_tol=1e-12):
                top = above if above and ratio.numerator == 1 else f"{ratio.numerator}{above}"
                bottom = below if ratio.denominator == 1 else f"{ratio.denominator}{below}"
                return f"{top}/({bottom})" if below and bottom != below else f"{top}/{bottom}".rstrip("/")
    return number(value)


def steady_number(value: float, largest: float) -> str:
    """Write a number with the same decimals as all values up to `largest`, so that it does not jitter."""
    power = math.floor(math.log10(largest)) if largest > 0 else 0
    if 0 < value < 5e-4 * 10.0**power and power > 3:
        return number(value, 3)
    if -3 <= power <= 5:
        decimals = max(3 - power, 0)
        return f"{round(value, decimals) + 0.0:.{decimals}f}"
    return f"{round(value / 10.0**power, 3) + 0.0:.3f}×10^{{{power}}}" if value else "0"
