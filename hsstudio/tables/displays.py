"""What MATLAB and Octave put around the numbers when they show or save a matrix as text."""

import re

from hsstudio.tables.layout import count_named_columns
from hsstudio.tables.rows import head_of, is_comment
from solver.errors import InputError

_FACTOR = re.compile(r"\s*(1\.0+e[+-]\d{2,3})\s+\*\s*")
_WRAPPED = re.compile(r"\s*Columns? \d+( (through|and) \d+)?:?\s*")
_OCTAVE_FIELD = re.compile(r"# (name|type): (.*)")
_MOST_VARIABLES = 100


def common_factor(lines: list[str]) -> tuple[int, float] | None:
    """The line above a matrix that says `1.0e-03 *`, and its factor; or None."""
    found, has_numbers = None, False
    for number, line in head_of(lines).items():
        if _WRAPPED.fullmatch(line):
            raise InputError(f"Line {number} starts one of several blocks of columns. Show the matrix as [x(:) u(:)].")
        if match := _FACTOR.fullmatch(line):
            if has_numbers:
                raise InputError(
                    f"Line {number} has the scale factor {match[1]} for only some of the numbers. "
                    "Show x and u as one matrix, [x(:) u(:)]."
                )
            found = number, float(match[1])
        has_numbers |= re.match(r"\s*[-+.]?\d", line) is not None
    return found


def octave_rows(lines: list[str]) -> tuple[list[str], list[str]] | None:
    """For several variables from Octave's `save`: x and u as named rows, and a remark if that is a guess."""
    if not any(line.startswith("# type: ") for line in head_of(lines).values()):
        return None
    variables: dict[str, list[str]] = {}
    kinds: dict[str, str] = {}
    name = ""
    for line in lines:
        if (field := _OCTAVE_FIELD.fullmatch(line)) and field[1] == "name":
            variables[name := field[2]] = []
            if len(variables) > _MOST_VARIABLES:
                raise _not_octave_vectors()
        elif field:
            kinds[name] = field[2]
        elif variables and line.strip() and not is_comment(line):
            variables[name].append(line.strip())
    if len(variables) < 2:
        return None
    chosen = list(variables) if len(variables) == 2 else [name for name in variables if count_named_columns([name])]
    for name in chosen:
        is_vector = len(variables[name]) == 1 or not any(" " in line for line in variables[name])
        if not is_vector or not re.fullmatch(r"(float |u?int\d+ )?matrix", kinds.get(name, "")):
            raise _not_octave_vectors()
    if count_named_columns(chosen) == 2:
        return [" ".join((name, *variables[name])) for name in chosen], []
    if len(variables) > 2:
        raise _not_octave_vectors()
    x, u = chosen[::-1] if chosen[0].lower() == "u" or chosen[1].lower() == "x" else chosen
    return [" ".join(("x", *variables[x])), " ".join(("u", *variables[u]))], [f"{x} was read as x, and {u} as u."]


def _not_octave_vectors() -> InputError:
    return InputError('It is a file of Octave\'s without plain vectors x and u. Use csvwrite("wave.csv", [x(:) u(:)]).')
