"""Finding the places where a formula may have been meant otherwise than it is read."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from hsstudio.scene.formula.tokens import CLOSERS, OPENERS, Token

_NOTHING = Token("", "", 0, -1)
_FACTOR_STARTS = OPENERS | {"NUMBER", "LETTER", "FUNCTION", "ROOT"}
# Names that are read as a letter times a function, or as two letters.
_SPLIT_FUNCTIONS = {
    **{"fabs": "abs", "fmax": "max", "fmin": "min", "sh": "sinh", "ch": "cosh", "th": "tanh"},
    **{f"a{name}": f"arc{name}" for name in ("sec", "csc", "sech", "csch", "coth")},
}
_LONGEST_QUOTE = 48
_SHORT_GREEK = {"eps": "ε", "sig": "σ", "lam": "λ"}


@dataclass(frozen=True)
class Doubt:
    """`remark` says how a part was read. `other` is the whole formula with that part as `spelling`, if it can be."""

    remark: str
    spelling: str = ""
    other: str = ""


def find_doubts(text: str, left_side: str, tokens: list[Token]) -> Iterator[Doubt]:
    if derivative := re.match(r"\s*(\w(?:_\{?(?:x+|t)\}?))(?!\w)", left_side):
        yield Doubt(f"The left side {derivative[1]} is ignored: this is the function itself, not its derivative.")
    reader = _Reader(text, tokens)
    rules = (
        *(reader.denominator, reader.argument, reader.exponent, reader.radicand, reader.lost_power),
        *(reader.decimal_comma, reader.inverse, reader.word, reader.letter_as_function, reader.special_letter),
        *(reader.lost_brackets, reader.mixed_number, reader.convention),
    )
    for index in range(len(tokens)):
        yield from filter(None, (rule(index) for rule in rules))


def _shortened(text: str) -> str:
    text, half = " ".join(text.split()), _LONGEST_QUOTE // 2
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:half]}…{text[-half:]}"


class _Reader:
    """Each public method is one kind of doubt, about the token at an index. Ranges of tokens exclude their end."""

    def __init__(self, text: str, tokens: list[Token]) -> None:
        self._text, self._tokens = text, tokens
        self._letters = {token.text for token in tokens if token.kind == "LETTER"}
        self._closer: dict[int, int] = {}
        self._opener_around: list[int] = []
        opened = [-1]
        for index, token in enumerate(tokens):
            self._opener_around.append(opened[-1])
            if token.kind in OPENERS:
                opened.append(index)
            elif token.kind in CLOSERS:
                self._closer[opened.pop()] = index

    def denominator(self, i: int) -> Doubt | None:
        """x²/2σ²"""
        if self._at(i).text != "/":
            return None
        end = self._factor_end(i + 1)
        following = self._at(end)
        if self._at(i + 1).kind == "FUNCTION" and self._at(end - 1).kind != "_RPAR":
            return None
        if self._at(i + 1).kind in OPENERS | {"FUNCTION"}:
            is_letter = following.kind == "LETTER" and following.text != "e"
            is_doubtful = self._touches(end) and (is_letter or self._typed(end, end + 1) == "(")
        elif self._touches(end):
            is_doubtful = following.kind in _FACTOR_STARTS
        else:
            is_fraction = self._at(i - 1).kind == "NUMBER" and self._at(i - 2).kind != "_POWER"
            is_constant = following.kind == "LETTER" and following.text not in ("x", "e")
            is_doubtful = is_constant and (not is_fraction or following.text == "π")
        if not is_doubtful or self._is_derivative(i - 1):
            return None
        reading = f"only {self._typed(i + 1, end)} divides"
        return self._enclosed(self._term_start(i), i + 1, self._touching_end(self._factor_end(end)), reading)

    def argument(self, i: int) -> Doubt | None:
        """cos πx/2 and sin 2*x"""
        if self._at(i).kind != "FUNCTION":
            return None
        start = self._argument_start(i)
        end = self._run_end(start + (self._at(start).kind == "SIGN"))
        if self._at(start).kind in ("_LPAR", "FUNCTION") or self._at(end).kind != "TIMES":
            return None
        last = self._run_end(end + 1)
        if last == end + 1 or (self._has_x(start, end) and (self._at(end).text == "*" or self._has_x(end, last))):
            return None
        while self._at(last).kind == "TIMES" and self._touches(last) and self._run_end(last + 1) > last + 1:
            last = self._run_end(last + 1)
        if not self._has_x(start, end) and not (self._touches(end) and self._has_x(end, last)):
            return None
        return self._enclosed(i, start, last, f"the argument is only {self._typed(start, end)}")

    def exponent(self, i: int) -> Doubt | None:
        """e^-2x, e^-x^2/2 and x^1/3"""
        if self._at(i).kind != "_POWER" or self._at(i - 1).kind == "FUNCTION" or self._typed(i, i + 1) not in "^**":
            return None
        base, is_signed = self._at(i - 1), self._at(i + 1).kind == "SIGN"
        first, end = self._at(i + 1 + is_signed), self._factor_end(i + 1)
        if self._at(i + 1).text == "+" and first.kind == "SIGN":
            return self._respelt(i, i + 2, "the start of a power", "_+", "the positive part")
        if first.kind not in ("NUMBER", "LETTER") or not self._touches(end):
            return None
        is_exponential = base.text in ("e", "E") or (base.kind == "NUMBER" and base.text != "10")
        last = end
        if self._at(end).kind == "LETTER" and self._at(end).text != "e" and is_exponential:
            last = self._touching_end(end)
        elif is_exponential and self._at(end).text == "*" and self._at(end + 1).text == "x":
            last = end if self._has_x(i, end) or base.kind == "NUMBER" else self._factor_end(end + 1)
        if self._at(last).text == "/" and self._touches(last) and self._at(last + 1).kind != "FUNCTION":
            after = self._touching_end(self._factor_end(last + 1))
            is_root = first.text == "1" or (
                base.kind == "_RBAR" and (first.text, self._at(last + 1).text) == ("2", "3")
            )
            if (is_root or last > end or (is_exponential and is_signed)) and not self._has_x(last, after):
                last = after
        if last == end:
            return None
        return self._enclosed(
            i - (base.kind not in CLOSERS), i + 1, last, f"the power is only {self._typed(i + 1, end)}"
        )

    def radicand(self, i: int) -> Doubt | None:
        """√2π"""
        if self._at(i).kind != "ROOT" or self._at(i + 1).kind not in ("NUMBER", "LETTER"):
            return None
        end = self._factor_end(i + 1)
        if self._at(end).kind != "LETTER" or self._at(end).text == "e" or not self._touches(end):
            return None
        return self._enclosed(i, i + 1, self._touching_end(end), f"the root is only of {self._typed(i + 1, end)}")

    def lost_brackets(self, i: int) -> Doubt | None:
        """1/1+x² and √1-x², since nobody divides by 1 or takes its root."""
        if self._at(i).text not in ("/", "√", "sqrt", "ln", "log") or self._at(i + 1).text != "1":
            return None
        if self._at(i + 2).kind != "SIGN":
            return None
        end = self._factor_end(i + 3)
        while self._at(end).kind in _FACTOR_STARTS:
            end = self._factor_end(end)
        shown = self._term_start(i) if self._at(i).text == "/" else i
        return self._enclosed(shown, i + 1, end, f"{self._typed(i, i + 1)} applies only to the 1")

    def mixed_number(self, i: int) -> Doubt | None:
        r"""2\frac{1}{2}"""
        fraction = self._typed(i + 1, i + 2)
        if not self._at(i).text.isdigit() or self._at(i - 1).kind == "_POWER" or self._at(i + 1).kind != "LBRACE":
            return None
        if not re.fullmatch(r"\\\w?frac[\d{} ]+", fraction):
            return None
        spelling = f"({self._at(i).text}+{fraction})"
        return self._respelt(i, self._closer[i + 1] + 1, "a product", spelling, "a mixed number")

    def convention(self, i: int) -> Doubt | None:
        """Functions that MATLAB or Mathematica define otherwise, where the spelling is theirs."""
        typed = self._typed(i, i + 1)
        if typed in ("acot", "ArcCot"):
            return Doubt(f"{typed} is read as lying between 0 and π. For the odd function, write arctan(1/…).")
        if typed == "sinc" and re.search(r"[x)]\.[*/^]|@", self._text):
            return Doubt("sinc(x) is read as sin(x)/x. For MATLAB's, write sinc(pi x).")
        return None

    def lost_power(self, i: int) -> Doubt | None:
        """x2, (x+1)2, sin2(x) and e-x: text copied from a PDF loses what was raised or lowered."""
        token, typed, following = self._at(i), self._typed(i, i + 1), self._at(i + 1)
        if re.fullmatch(r"x[2-9]|x10", typed) and "x_1" not in self._letters:
            return self._respelt(i, i + 1, f"the slider {token.text}", "x^" + typed[1:] if typed != "x10" else "*10")
        if not self._touches(i + 1):
            return None
        if token.text == "e" and following.text == "-" and self._touches(i + 2) and self._at(i + 2).kind != "":
            end = self._touching_end(self._factor_end(i + 2))
            if self._has_x(i, end):
                return self._enclosed(i, i + 1, end, "the minus subtracts from e", opening="^(")
        if following.kind != "NUMBER" or not following.text.isdigit():
            return None
        if typed == ")" and self._at(i + 2).kind not in _FACTOR_STARTS:
            return self._respelt(i, i + 2, "a product", f")^{following.text}", "a power")
        if token.kind != "FUNCTION" or self._at(i + 2).kind not in _FACTOR_STARTS:
            return None
        reading = f"{typed}({following.text}·…)"
        if token.text == "log" and following.text in ("2", "10") and not self._touches(i + 2):
            return self._respelt(i, i + 2, reading, f"log_{following.text}")
        if self._at(i + 2).kind == "_LPAR":
            spelling = {"exp": f"{following.text}^", "log": f"log_{following.text}"}.get(token.text)
            if spelling or self._typed(i + 2, i + 5) == "(x)":
                return self._respelt(i, i + 2, reading, spelling or f"{typed}^{following.text}")
        return None

    def decimal_comma(self, i: int) -> Doubt | None:
        """max(0,1-0,5|x|)"""
        before, after, opener = self._at(i - 1), self._at(i + 1), self._opener_around[i]
        if self._at(i).kind != "_COMMA" or not (before.text + after.text).isdigit():
            return None
        if not (self._touches(i) and self._touches(i + 1)):
            return None
        commas = [k for k in range(opener, self._closer[opener]) if self._is_comma_in(k, opener)]
        is_cases = self._at(opener).kind == "LBRACE"
        if not is_cases and (len(commas) < 2 or not self._at(opener - 1).text.startswith(("min", "max"))):
            return None
        start = max([opener, *(k for k in commas if k < i)]) + 1
        is_arithmetic = i - start > 1 + (self._at(start).kind == "SIGN") and not is_cases
        is_pointless = is_arithmetic and (
            before.text == "0" or all(token.kind != "LETTER" for token in self._tokens[start:i])
        )
        is_spaced_elsewhere = any(not self._touches(k + 1) for k in commas)
        are_two_numbers = not is_cases and i - start == 1 and self._at(i + 2).kind in ("_COMMA", "_RPAR")
        if not (is_pointless or is_spaced_elsewhere or are_two_numbers or re.match(r"0\d", after.text)):
            return None
        return self._respelt(i - 1, i + 2, "two separate numbers", f"{before.text}.{after.text}", "a decimal")

    def inverse(self, i: int) -> Doubt | None:
        """Acos(x), and asin(x) beside bcos(x)"""
        typed = self._typed(i, i + 1)
        if self._at(i).kind != "FUNCTION" or not re.fullmatch("[Aa](sin|cos|tan|cot)h?", typed):
            return None
        if typed[0] == "a" and not re.search(r"(?<![A-Za-z\\])[b-dB-D](sin|cos)", self._text):
            return None
        return self._respelt(i, i + 1, f"arc{typed[1:]}", f"{typed[0]} {typed[1:]}", "a product")

    def word(self, i: int) -> Doubt | None:
        """xc, eps, fabs(x) and d/dx"""
        if self._is_derivative(i):
            return Doubt(f"{self._typed(i, i + 4)} is read as (d/d)·x, not as a derivative. Write out the derivative.")
        if not self._is_plain_letter(i) or (self._touches(i) and self._is_plain_letter(i - 1)):
            return None
        end = i + 1
        while self._touches(end) and self._is_plain_letter(end):
            end += 1
        named = end + (self._touches(end) and self._at(end).kind == "FUNCTION")
        if (name := self._typed(i, named)) in _SPLIT_FUNCTIONS and self._at(named).kind == "_LPAR":
            return self._respelt(i, named, f"{name[0]}·{name[1:]}", _SPLIT_FUNCTIONS[name])
        if self._is_derivative(i - 2):
            return None
        if self._at(end - 1).text == "e" and self._at(end).text in ("^", "-"):
            end -= 1
        name = "".join(token.text for token in self._tokens[i:end])
        if numbered := re.fullmatch(r"(eps|sig|lam)_?(\d+)", self._typed(i, end + 1)):
            spelling = f"{_SHORT_GREEK[numbered[1]]}_{numbered[2]}"
            return self._respelt(i, end + 1, "a product of three letters", spelling, "one slider")
        if len(name) < 2 or not (name[0] == "x" or name == "dx" or (len(name) > 2 and "x" not in name)):
            return None
        spelling = _SHORT_GREEK.get(name, f"{name[0]}_{{{name[1:]}}}" if len(name) > 2 else "_".join(name))
        return self._respelt(i, end, "·".join(name), spelling, "one slider")

    def letter_as_function(self, i: int) -> Doubt | None:
        """H(x) and f(x)"""
        letter = self._at(i)
        if letter.kind != "LETTER" or self._at(i + 1).kind != "_LPAR":
            return None
        if letter.text in ("H", "θ", "Θ") and self._touches(i + 1):
            return self._respelt(i, i + 1, "a slider that multiplies the bracket", "heaviside", "the step function")
        is_lone_x = self._at(i + 2).text == "x" and self._at(i + 3).kind == "_RPAR"
        is_special = letter.text in ("δ", "Γ") and self._touches(i + 1)
        if (
            not (is_lone_x or is_special)
            or letter.text in ("x", "π")
            or (self._touches(i) and self._is_plain_letter(i - 1))
        ):
            return None
        return Doubt(
            f"{letter.text}(…) is read as {letter.text} times the bracket. For a function, write out its formula."
        )

    def special_letter(self, i: int) -> Doubt | None:
        """E, X, i and t"""
        token = self._at(i)
        if token.kind != "LETTER":
            return None
        if token.text == "E" and self._at(i + 1).kind == "_POWER" and self._at(i + 2).text != "2":
            return self._renamed("E", "e", "Euler's number")
        if token.text == "X" and "x" not in self._letters:
            return self._renamed("X", "x", "the variable")
        if token.text in ("i", "I") and (self._opener_around[i] >= 0 or self._at(i - 1).kind == "_POWER"):
            return Doubt(f"{token.text} is read as a slider, not as √−1. For a real part, write it with cos and sin.")
        if token.text == "t":
            return Doubt("t is read as a slider, not as the time. A formula gives the data at time 0.")
        return None

    def _enclosed(self, shown: int, start: int, end: int, reading: str, opening: str = "(") -> Doubt:
        """Offer brackets around start:end. The remark quotes from `shown` on."""
        left, right = self._span(start, end)
        quoted = self._span(shown, end)[0]
        lead = self._text[quoted:left].rstrip()
        spelling = f"{lead}{opening}{self._text[left:right]})"
        return Doubt(
            f"In {_shortened(self._typed(shown, end))}, {_shortened(reading)}. You may mean {_shortened(spelling)}.",
            spelling,
            self._text[:quoted] + spelling + self._text[right:],
        )

    def _respelt(self, start: int, end: int, reading: str, spelling: str, meaning: str = "") -> Doubt:
        left, right = self._span(start, end)
        advice = f"For {meaning}, write {spelling}." if meaning else f"You may mean {spelling}."
        before = " " * (self._text[:left][-1:].isalpha() and spelling[0].isalpha())
        after = " " * (self._text[right:][:1].isalnum() and spelling[-1].isalnum())
        other = self._text[:left] + before + spelling + after + self._text[right:]
        return Doubt(f"{self._text[left:right]} is read as {reading}. {advice}", spelling, other)

    def _renamed(self, letter: str, spelling: str, meaning: str) -> Doubt:
        other = self._text
        for token in reversed(self._tokens):
            if token.text == letter:
                gap = " " * (spelling.isalpha() and other[: token.position - 1][-1:].isalnum())
                other = other[: token.position - 1] + gap + spelling + other[token.end :]
        return Doubt(f"{letter} is read as a slider. For {meaning}, write {spelling}.", spelling, other)

    def _at(self, i: int) -> Token:
        return self._tokens[i] if 0 <= i < len(self._tokens) else _NOTHING

    def _span(self, start: int, end: int) -> tuple[int, int]:
        tokens = self._tokens[start:end] or [_NOTHING]
        return min(token.position for token in tokens) - 1, max(token.end for token in tokens)

    def _typed(self, start: int, end: int) -> str:
        return self._text[slice(*self._span(start, end))]

    def _touches(self, i: int) -> bool:
        """Whether the token was typed right after the one before, with no space."""
        before, token = self._at(i - 1), self._at(i)
        gap = token.position - 1 - before.end
        if before.kind == token.kind == "LETTER" and self._text[before.position - 1] == "\\":
            return gap <= 1  # LaTeX needs the space in \pi x
        return 0 < i < len(self._tokens) and gap == 0

    def _term_start(self, i: int) -> int:
        """The start of the product that the token belongs to."""
        opener = self._opener_around[i]
        for k in range(i - 1, opener, -1):
            is_break = self._at(k).kind in ("SIGN", "_COMMA", "_COLON", "RELATION") and self._at(k - 1).kind != "_POWER"
            if is_break and self._opener_around[k] == opener:
                return k + 1
        return opener + 1

    def _has_x(self, start: int, end: int) -> bool:
        return any(token.text == "x" for token in self._tokens[start:end])

    def _is_plain_letter(self, i: int) -> bool:
        token = self._at(i)
        return token.kind == "LETTER" and token.text.isascii() and len(token.text) == 1

    def _is_comma_in(self, i: int, opener: int) -> bool:
        return self._at(i).kind == "_COMMA" and self._opener_around[i] == opener

    def _is_derivative(self, i: int) -> bool:
        return [self._at(i + k).text for k in range(4)] == ["d", "/", "d", "x"]

    def _argument_start(self, function: int) -> int:
        if self._at(function + 1).kind != "_POWER":
            return function + 1
        order = function + 2 + (self._at(function + 2).kind == "SIGN")
        return self._closer.get(order, order) + 1

    def _factor_end(self, i: int) -> int:
        """The end of the operand that starts at i, with its signs and powers."""
        while True:
            while self._at(i).kind in ("SIGN", "ROOT", "FUNCTION"):
                i = self._argument_start(i) if self._at(i).kind == "FUNCTION" else i + 1
            i = self._closer.get(i, i) + 1
            i += self._at(i).kind == "PART"
            if self._at(i).kind != "_POWER":
                return i
            i += 1

    def _run_end(self, i: int) -> int:
        """The end of a product that has no signs and no functions."""
        while self._at(i).kind in OPENERS | {"NUMBER", "LETTER"}:
            i = self._factor_end(i)
        return i

    def _touching_end(self, i: int) -> int:
        while self._at(i).kind == "LETTER" and self._at(i).text != "e" and self._touches(i):
            i = self._factor_end(i)
        return i
