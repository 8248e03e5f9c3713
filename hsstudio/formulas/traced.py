"""Text that can be rewritten while each character remembers where it was typed."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from solver.errors import InputError

# The parts that take the place of a construct, and the index at which the construct ends.
Rewritten = tuple[list["str | Traced"], int]
Rewriter = Callable[["Traced", re.Match[str]], Rewritten]


@dataclass(frozen=True)
class Traced:
    """`spans` has, for each character of `text`, the slice of the typed text that it stands for."""

    text: str = ""
    spans: tuple[tuple[int, int], ...] = ()

    @classmethod
    def typed(cls, text: str) -> "Traced":
        return cls(text, tuple((i, i + 1) for i in range(len(text))))

    def __getitem__(self, part: slice) -> "Traced":
        return Traced(self.text[part], self.spans[part])

    def __add__(self, other: "Traced") -> "Traced":
        return Traced(self.text + other.text, self.spans + other.spans)

    @property
    def span(self) -> tuple[int, int]:
        return (min(self.spans)[0], max(end for _, end in self.spans)) if self.spans else (0, 0)

    @property
    def position(self) -> int:
        """Where the first character was typed, counted from 1."""
        return self.span[0] + 1

    def becomes(self, *parts: "str | Traced") -> "Traced":
        """The parts joined. Those that are plain strings stand for the whole of this text."""
        span = self.span
        return sum((Traced(p, (span,) * len(p)) if isinstance(p, str) else p for p in parts), Traced())

    def sub(self, pattern: str, new: "str | Callable[[re.Match[str]], str | Traced]") -> "Traced":
        """Like re.sub, but a string is inserted as it is."""
        result, done = Traced(), 0
        for match in re.finditer(pattern, self.text):
            old = self[match.start() : match.end()]
            result += self[done : match.start()] + old.becomes(new if isinstance(new, str) else new(match))
            done = match.end()
        return result + self[done:]

    def rewrite(self, pattern: str, rule: Rewriter) -> "Traced":
        """Replace constructs that nest, innermost first."""
        result = self
        for match in reversed(list(re.finditer(pattern, self.text))):
            parts, end = rule(result, match)
            result = result[: match.start()] + result[match.start() : end].becomes(*parts) + result[end:]
        return result

    def strip(self, more: str = "") -> "Traced":
        """Without spaces at either end, and without the characters in `more` at the right one."""
        return self.sub(rf"^\s+|[\s{more}]+\Z", "")

    def bracketed(self, start: int) -> tuple["Traced", int]:
        """What is inside the bracket that opens at `start`, and the index after its end."""
        for index, depth in self._depths(start):
            if depth == 0:
                return self[start + 1 : index], index + 1
        raise InputError(f"The '{self.text[start]}' at character {self[start:][:1].position} is never closed.")

    def split(self, separator: str) -> list["Traced"]:
        """Cut at each separator that is outside all brackets."""
        cuts = [i for i, depth in self._depths(0) if depth == 0 and self.text[i] == separator]
        return [self[start + 1 : end] for start, end in zip([-1, *cuts], [*cuts, len(self.text)], strict=True)]

    def _depths(self, start: int) -> Iterator[tuple[int, int]]:
        depth = 0
        for index in range(start, len(self.text)):
            depth += (self.text[index] in "([{") - (self.text[index] in ")]}")
            yield index, depth
