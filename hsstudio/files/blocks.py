"""A scene's text cut into its tables, each with the comments above it, so that the comments can move with them."""

import re
import tomllib
from typing import NamedTuple

from hsstudio.files.toml_syntax import STRING_OR_COMMENT

LISTS = ("variants", "keyframes", "notes")
"""The names of the tables that a scene can have several of."""


class TomlBlock(NamedTuple):
    name: str  # of its table, or "" for the keys at the top of the file
    gap: str  # the blank lines before it
    comments: str  # above its heading
    body: str  # from its heading on, with any tables inside it

    @property
    def source(self) -> str:
        return self.comments + self.body

    @property
    def is_entry(self) -> bool:
        """Whether it is one of several, under a heading such as [[notes]]."""
        return self.name in LISTS and self.body.lstrip().startswith("[[")


def blocks_of(text: str) -> list[TomlBlock]:
    """Of valid TOML. The first is the top of the file, and the last has the comments at its end. Both may be empty."""
    lines = [line + "\n" for line in text.removesuffix("\n").split("\n")] if text else []
    # With strings and comments blanked out, a line's brackets show whether it is within a list.
    bare = STRING_OR_COMMENT.sub(_blanked, text).split("\n")
    blocks, depth, waiting = [TomlBlock("", "", "", "")], 0, 0  # The lines from `waiting` on are blank or comments.
    current = 0
    for number, (line, code) in enumerate(zip(lines, bare, strict=False)):
        if not code.strip() and not depth:
            continue
        between, waiting = "".join(lines[waiting:number]), number + 1
        if depth or not code.lstrip().startswith("["):
            depth += code.count("[") + code.count("{") - code.count("]") - code.count("}")
            blocks[current] = _extended(blocks[current], between + line)
            continue
        ((name, content),) = tomllib.loads(line).items()
        earlier = [index for index, block in enumerate(blocks) if block.name == name]
        after, gap, comments = _split_between_tables(between, is_at_top=not blocks[current].body)
        blocks[current] = _extended(blocks[current], after)
        if earlier and not isinstance(content, list):  # A table inside an earlier one, such as [view.style]
            current = earlier[-1]
            blocks[current] = _extended(blocks[current], gap + comments + line)
        else:
            current = len(blocks)
            blocks.append(TomlBlock(name, gap, comments, line))
    last, end = re.fullmatch(r"((?:[ \t]*#.*\n)*)((?s:.*))", "".join(lines[waiting:])).groups()  # type: ignore[union-attr]
    blocks[current] = _extended(blocks[current], last)
    return [*blocks, TomlBlock("", "", end, "")]


def _blanked(match: re.Match[str]) -> str:
    return "" if match[0].startswith("#") else "s" + "\ns" * match[0].count("\n")


def _extended(block: TomlBlock, text: str) -> TomlBlock:
    return block._replace(body=block.body + text)


def _split_between_tables(between: str, is_at_top: bool) -> tuple[str, str, str]:
    """The lines between two tables: the comments of the first, the gap, and the comments of the second.

    Comments belong to the table below them, unless they follow a table directly and a blank line follows them.
    At the top of the file, only those that touch the first heading are its own.
    """
    gaps = list(re.finditer(r"(?m)(?:^[ \t]*\n)+", between))
    if not gaps:
        return "", "", between
    gap = gaps[-1 if is_at_top else 0]
    return between[: gap.start()], gap[0], between[gap.end() :]
