"""Which values an axis marks, and how it writes them."""

import math
from typing import NamedTuple

from hsstudio.numerals import number
from hsstudio.stage.text.labels import label
from hsstudio.stage.text.lettering import cached_by_typeface

NUMBER_SIZE = 20.0
X_SPACING, Y_SPACING = 72.0, 40.0  # the least that ticks on a page like to be apart

_MOST_DIGITS = 5


class Ticks(NamedTuple):
    values: list[float]
    labels: list[str]
    note: str = ""  # the factor and the offset that the labels leave out


def labelled(values: list[float], step: float, digits: int = _MOST_DIGITS) -> Ticks:
    """Short labels for evenly spaced values, however large, small or close together they are."""
    if not values:
        return Ticks([], [])
    last_digit = math.floor(math.log10(step) + 1e-9)
    offset = 0.0
    if max(map(abs, values)) >= 10.0 ** (last_digit + digits):
        offset = round(values[0], -(last_digit + 2))
    reach = max(abs(value - offset) for value in values) or step
    power = math.floor(math.log10(reach) + 1e-9) if reach >= 1e4 or last_digit < 2 - digits else 0
    decimals = max(power - last_digit, 0)
    labels = [f"{round((v - offset) / 10.0**power, decimals) + 0.0:.{decimals}f}".replace("-", "−") for v in values]
    factor = f"×10^{{{power}}}" if power else ""
    shift = f" {'+' if offset > 0 else '-'} {number(abs(offset), 14)}" if offset else ""
    return Ticks(values, labels, f"${factor}{shift}$" if factor or shift else "")


def fitted_ticks(low: float, high: float, length: float, is_vertical: bool) -> Ticks:
    """For an axis on a page: well apart, but at least three, or else two, if their numbers have room."""
    wanted = (high - low) * (Y_SPACING if is_vertical else X_SPACING) / length
    power = math.floor(math.log10(wanted))
    best = Ticks([], [])
    for step in (factor * 10.0**k for k in range(power + 1, power - 2, -1) for factor in (5, 2, 1)):
        first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
        ticks = labelled([k * step for k in range(first, last + 1)], step, _MOST_DIGITS - 1)
        needed = 1.3 * NUMBER_SIZE if is_vertical else widest(ticks) * NUMBER_SIZE + 14
        if best.values and (step * length / (high - low) < needed or (step < wanted and len(best.values) >= 3)):
            if len(best.values) == 1 and (last - first) * step * length / (high - low) >= needed:
                ends = slice(None, None, len(ticks.values) - 1)  # One number alone would give no scale.
                return Ticks(ticks.values[ends], ticks.labels[ends], ticks.note)
            break
        best = ticks
    return best


@cached_by_typeface(maxsize=128)
def multiples(step: float, factors: range) -> tuple[Ticks, float]:
    """The ticks and the width of the widest. They stay the same for many frames of a moving axis."""
    ticks = labelled([k * step for k in factors], step)
    return ticks, widest(ticks)


def widest(ticks: Ticks) -> float:
    return max((label(text).width for text in ticks.labels), default=0.0)


def logarithmic(low: float, high: float, most: int = 7) -> Ticks:
    """For a range of log₁₀ values, with about `most` ticks at most."""
    decades = range(math.ceil(low), math.floor(high) + 1)
    if len(decades) >= 2:
        chosen = decades[:: 1 + len(decades) // (most + 1)]
        return Ticks([float(k) for k in chosen], [f"$10^{{{k}}}$" for k in chosen])
    near = [m * 10.0**k for k in range(math.floor(low), math.ceil(high) + 1) for m in (1, 2, 5)]
    inside = [value for value in near if low <= math.log10(value) <= high]
    if len(inside) < 2:  # So narrow a range is nearly linear.
        inside = _round_values(10.0**low, 10.0**high)
    digits = max(4, 2 - math.floor(math.log10(high - low)))
    return Ticks([math.log10(value) for value in inside], [f"${number(value, digits)}$" for value in inside])


def square_roots(low: float, high: float, length: float) -> Ticks:
    """For a range of square roots, whose labels are the squares. Those under 0 get none."""
    least, gap = max(low, 0.0), 1.1 * Y_SPACING * (high - low) / length
    if high <= least:
        return Ticks([], [])
    if least > high / 3:  # So narrow a range is nearly linear.
        values = _round_values(least**2, high**2)
        ticks = labelled(values, values[1] - values[0])
        return ticks._replace(values=[math.sqrt(value) for value in values])
    power = math.floor(2 * math.log10(high))
    values = []
    for value in (factor * 10.0**k for k in range(power, power - 4, -1) for factor in (5, 2, 1)):
        if least + gap * (low <= 0) <= math.sqrt(value) <= (math.sqrt(values[-1]) - gap if values else high):
            values.append(value)
    values = [0.0] * (low <= 0) + values[::-1]
    shift = 0 if -2 <= power <= 3 else power
    labels = [f"{value / 10.0**shift:g}" for value in values]
    return Ticks([math.sqrt(value) for value in values], labels, f"$×10^{{{shift}}}$" if shift else "")


def _round_values(low: float, high: float) -> list[float]:
    """The multiples of the largest round step that has two or more in the range."""
    power = math.floor(math.log10(high - low))
    for step in (factor * 10.0**k for k in (power, power - 1) for factor in (5, 2, 1)):
        if len(factors := range(math.ceil(low / step), math.floor(high / step) + 1)) >= 2:
            break
    return [k * step for k in factors]
