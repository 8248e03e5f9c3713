"""Reading a title or a caption: words with LaTeX's text commands, formulas and live values."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from hsstudio.scene.style import COLOURS

LIVE = re.compile(r"\{\{\s*([^\W\d]\w*)\s*\}\}")
WORDED = ("story", "equation", "wave")
"""The live values that stand for words or formulas."""
COLOUR = re.compile(r"\\textcolor\s*\{\s*([^{}]*?)\s*\}\s*")


class FontStyle(NamedTuple):
    bold: bool = False
    italic: bool = False
    underlined: bool = False
    rise: float = 0.0  # of a superscript, in ems. A subscript's is negative.
    colour: str = ""  # a name among a style's colours


class TextRun(NamedTuple):
    """Words in one style. A newline among them breaks the line."""

    text: str
    style: FontStyle


class MathsRun(NamedTuple):
    """The LaTeX of one formula in a text."""

    source: str
    is_displayed: bool
    typed: str  # with its delimiters
    colour: str = ""


class LiveValue(NamedTuple):
    """A name between double braces, which stands for a number of the present frame."""

    name: str
    colour: str = ""


class Pause(NamedTuple):
    """What follows appears later."""

    text: str = ""


Token = TextRun | MathsRun | LiveValue | Pause

_TOKEN = re.compile(
    r"\$\$(?P<dollars>(?:\\.|[^\\])+?)\$\$"
    r"|\\\[(?P<brackets>(?:\\.|[^\\])+?)\\\]"
    r"|\\\((?P<parentheses>(?:\\.|[^\\])+?)\\\)"
    r"|\\begin\{(?P<environment>(?:equation|displaymath|align|gather)\*?)\}(?P<body>.+?)\\end\{(?P=environment)\}"
    rf"|(?P<live>{LIVE.pattern})"
    r"|\\(?P<accent>[`'^\"~=.]|[uvHckrd](?![a-zA-Z]) *)(?P<letter>\{(?:\\[ij]|[^\W\d])\}|\\[ij]\b|[^\W\d])"
    r"|\\\\(?:\[[\d.]+[a-z]{2}\])?"
    r"|\\(?P<command>[a-zA-Z]+|.)"
    r"|(?P<ligature>(?<!-)---(?!-)|(?<=[^\s-])--(?!-)|(?<!-)--(?![a-zA-Z-])|``|(?<=\S)~(?=\S))"
    r"|''|.",
    re.DOTALL,
)
_LIGATURES = {"---": "—", "--": "–", "``": "“", "~": "\u00a0"}
_ACCENTS = dict(
    zip(
        "`'^\"~=.uvHckrd",
        "\u0300\u0301\u0302\u0308\u0303\u0304\u0307\u0306\u030c\u030b\u0327\u0328\u030a\u0323",
        strict=True,
    )
)
_SYMBOLS = {
    **{sign: sign for sign in "%$&#_{} "},
    **dict(
        pair.split(":")
        for pair in """o:ø O:Ø aa:å AA:Å ae:æ AE:Æ oe:œ OE:Œ ss:ß l:ł L:Ł i:ı S:§ P:¶ dag:† ddag:‡ pounds:£ euro:€
        dots:… ldots:… textellipsis:… textendash:– textemdash:— textbackslash:\\ textasciitilde:~ textasciicircum:^
        textdegree:° textbullet:• textless:< textgreater:> textbar:| copyright:© LaTeX:LaTeX TeX:TeX
        textquoteleft:‘ textquoteright:’ textquotedblleft:“ textquotedblright:”""".split()  # noqa: SIM905
    ),
    **dict.fromkeys(("-", "/", "@", "!", "noindent", "centering"), ""),
    **dict.fromkeys(("newline", "linebreak", "par"), "\n"),
    **dict.fromkeys((";", ":", "\n"), " "),
    ",": "\u202f",
    "quad": "\u00a0" * 3,
    "qquad": "\u00a0" * 6,
}
# Commands that take their text as an argument, and those that hold until the end of their group.
TEXT_COMMANDS = (
    "text",
    "textrm",
    "textsf",
    "texttt",
    "textup",
    "textnormal",
    "mbox",
    "hbox",
    "textbf",
    "textit",
    "textsl",
    "emph",
)
_WITH_ARGUMENT = (*TEXT_COMMANDS, "underline", "textsuperscript", "textsubscript", "enquote")
_SWITCH = re.compile(r"\\(bf|bfseries|it|itshape|em|rm|normalfont)(?![a-zA-Z]) *")
_ESCAPES = {
    "\a": ("a", "a bell character"),
    "\b": ("b", "a backspace"),
    "\t": ("t", "a tab"),
    "\n": ("n", "a line break"),
    "\v": ("v", "a vertical tab"),
    "\f": ("f", "a form feed"),
    "\r": ("r", "a carriage return"),
    "\x1b": ("e", "an escape character"),
}
_LOST_BACKSLASH = re.compile(r"[\a\b\v\f\x1b][a-zA-Z]*|[\t\r][a-zA-Z]+|\n(?:ewline|oindent)\b")
# Line breaks are common, so they are suspect only in maths, and only before the rest of a command.
_LOST_IN_MATHS = re.compile(r"\n(?:u|abla|eq?|eg|ot|otin|i|leq|geq|mid|exists|earrow|warrow)(?![a-zA-Z])")


def read(text: str, style: FontStyle | None = None) -> tuple[list[Token], list[str]]:
    """Split a text into tokens, with remarks on what could not be read. That is kept as typed, as are braces and %."""
    reader = _MarkupReader(text)
    reader.read(style or FontStyle())
    suspects = _LOST_BACKSLASH.findall(text)
    suspects += [
        s for token in reader.tokens if isinstance(token, MathsRun) for s in _LOST_IN_MATHS.findall(token.source)
    ]
    return reader.tokens, [*map(_backslash_remark, suspects), *reader.remarks]


def is_worded(text: str) -> bool:
    """Return whether the text has a live value that is no number. The plain word "wave" is not one."""
    return "{{" in text and any(name in WORDED for name in LIVE.findall(text))


def expanded(text: str, values: Mapping[str, str]) -> str:
    """Return the text with the live values that are not numbers written out. They may hold numbers that are live."""
    if "{{" not in text:
        return text
    return _expanded(text, *map(values.get, WORDED))


@lru_cache(maxsize=128)
def _expanded(text: str, story: str | None, equation: str | None, wave: str | None) -> str:
    def written(part: str, form: str, formulas: Mapping[str, str | None]) -> str:
        return LIVE.sub(lambda match: match[0] if (own := formulas.get(match[1])) is None else form % own, part)

    text, formulas = written(text, "%s", {"story": story}), {"equation": equation, "wave": wave}
    # The equation is displayed where it has a line to itself.
    text = re.sub(r"(?m)^[ \t]*(\{\{\s*equation\s*\}\})[ \t]*$", r"$$\1$$", text) if equation else text
    for token in read(text)[0]:
        if isinstance(token, MathsRun):
            text = text.replace(token.typed, written(token.typed, " %s ", formulas))
    return written(text, "\\(%s\\)", formulas)


def group_end(text: str, start: int) -> int | None:
    """Where the brace at `start` closes."""
    if not text.startswith("{", start):
        return None
    depth = 0
    for match in re.compile(r"\\.|[{}]", re.DOTALL).finditer(text, start):
        depth += {"{": 1, "}": -1}.get(match[0], 0)
        if depth == 0:
            return match.start()
    return None


def styled(style: FontStyle, command: str) -> FontStyle:
    """The style inside a command such as textbf."""
    match command:
        case "textbf" | "bf" | "bfseries":
            return style._replace(bold=True)
        case "textit" | "textsl" | "it" | "itshape":
            return style._replace(italic=True)
        case "emph" | "em":
            return style._replace(italic=not style.italic)
        case "textup":
            return style._replace(italic=False)
        case "textnormal" | "rm" | "normalfont":
            return style._replace(bold=False, italic=False)
        case "underline":
            return style._replace(underlined=True)
        case "textsuperscript" | "textsubscript":
            return style._replace(rise=0.38 if command == "textsuperscript" else -0.18)
    return style


def _backslash_remark(found: str) -> str:
    letter, name = _ESCAPES[found[0]]
    return (
        f"The text holds {name} where \\{letter}{found[1:]} may have been meant. Between double quotes a backslash "
        "starts an escape: put the text in single quotes in the scene file."
    )


class _MarkupReader:
    def __init__(self, text: str) -> None:
        self.text, self.position = text, 0
        self.tokens: list[Token] = []
        self.remarks: list[str] = []
        self._style = FontStyle()
        self._groups: dict[
            int, tuple[FontStyle, str]
        ] = {}  # by their closing brace: the style outside, and what to add
        self._is_quoting = False

    def read(self, style: FontStyle) -> None:
        self._style = style
        while self.position < len(self.text):
            if self.position in self._groups:
                self._style, closing = self._groups[self.position]
                self._add(closing)
                self.position += 1
            elif switch := _SWITCH.match(self.text, self.position):
                self._style, self.position = styled(self._style, switch[1]), switch.end()
            elif not (_SWITCH.match(self.text, self.position + 1) and self._open_group()):
                self._read_token()

    def _read_token(self) -> None:
        match = _TOKEN.match(self.text, self.position)
        assert match is not None
        self.position, typed = match.end(), match[0]
        if source := match["dollars"] or match["brackets"] or match["parentheses"]:
            self.tokens.append(MathsRun(source, not match["parentheses"], typed, self._style.colour))
        elif source := match["body"]:
            source = rf"\begin{{aligned}}{source}\end{{aligned}}" if "align" in match["environment"] else source
            self.tokens.append(MathsRun(source, True, typed, self._style.colour))
        elif match["live"]:
            self.tokens.append(LiveValue(typed[2:-2].strip(), self._style.colour))
        elif match["accent"]:
            self._add(unicodedata.normalize("NFC", match["letter"].strip("{}\\") + _ACCENTS[match["accent"][0]]))
        elif match["command"]:
            self._read_command(match["command"])
        elif typed == "$":
            self._read_inline_maths()
        elif typed == "``" or (typed == "''" and self._is_quoting):  # Otherwise '' may be a second derivative.
            self._is_quoting = typed == "``"
            self._add("“" if self._is_quoting else "”")
        else:
            self._add("\n" if typed.startswith("\\\\") else _LIGATURES[typed] if match["ligature"] else typed)

    def _read_inline_maths(self) -> None:
        start, skip_to = self.position, 0
        for match in re.compile(r"\\[a-zA-Z]+ *|\\.|\$", re.DOTALL).finditer(self.text, start):
            if match.start() < skip_to:
                continue
            if match[0] == "$":
                if match.start() == start:
                    break
                self.position = match.end()
                self.tokens.append(
                    MathsRun(
                        self.text[start : match.start()], False, self.text[start - 1 : match.end()], self._style.colour
                    )
                )
                return
            if match[0][1:].strip() in TEXT_COMMANDS:  # Dollars in there belong to a nested formula.
                skip_to = group_end(self.text, match.end()) or 0
        self.remarks.append("A $ has no partner, and is shown as typed. Write \\$ for a dollar sign.")
        self._add("$")

    def _read_command(self, name: str) -> None:
        if name in _SYMBOLS:
            self._add(_SYMBOLS[name])
            if name.isalpha() and self.text.startswith("{}", self.position):
                self.position += 2
            elif name.isalpha() and _SYMBOLS[name].isalpha() and len(name) <= 2:  # S\o ren is one word.
                self.position += self.text.startswith(" ", self.position)
        elif name == "pause":
            self.tokens.append(Pause())
        elif name == "textcolor" and (colour := COLOUR.match(self.text, self.position - len(name) - 1)):
            self._read_colour(colour)
        elif name in _WITH_ARGUMENT and self._open_group("”" if name == "enquote" else ""):
            self._style = styled(self._style, name)
            self._add("“" if name == "enquote" else "")
        else:
            self._add("\\" + name)
            if name in _WITH_ARGUMENT:
                self.remarks.append(f"\\{name} needs its text between braces, and is shown as typed.")
            elif name in ("(", ")", "[", "]"):
                self.remarks.append(f"A \\{name} has no partner, and is shown as typed.")
            elif name.isalpha():
                self.remarks.append(
                    f"\\{name} is not a known text command, and is shown as typed. Maths goes between dollar signs."
                )

    def _read_colour(self, match: re.Match[str]) -> None:
        start, self.position = self.position, match.end()
        if match[1] in COLOURS and self._open_group():
            self._style = self._style._replace(colour=match[1])
            return
        self.position = start
        self._add("\\textcolor")
        self.remarks.append(f"\\textcolor needs one of {', '.join(COLOURS)} and then its text between braces.")

    def _open_group(self, closing: str = "") -> bool:
        if (end := group_end(self.text, self.position)) is None:
            return False
        self._groups[end] = self._style, closing
        self.position += not LIVE.fullmatch(self.text, self.position, end + 1)
        return True

    def _add(self, text: str) -> None:
        if self.tokens and isinstance(last := self.tokens[-1], TextRun) and last.style == self._style:
            self.tokens[-1] = TextRun(last.text + text, self._style)
        elif text:
            self.tokens.append(TextRun(text, self._style))
