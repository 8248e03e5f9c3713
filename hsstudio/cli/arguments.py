"""The command line's grammar."""

import argparse
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn, TypeVar

from hsstudio import __version__
from hsstudio.export.page import parse_size
from hsstudio.files.formats import ENDINGS, STILL_ENDINGS
from hsstudio.formulas import parse_number
from hsstudio.scene.moments import checked_when
from hsstudio.scene.note import parse_place
from hsstudio.scene.panels import PANELS
from hsstudio.scene.view import THEME_NAMES
from hsstudio.spelling import advice_on
from solver.convergence.base import EXTRA_MEASURES
from solver.errors import InputError, named_choice
from solver.forms import FORMS
from solver.projection import PROJECTIONS, SIGNS
from solver.schemes.rules import RULES

T = TypeVar("T")

_COMMANDS = {
    "present": "open a scene full screen for a class",
    "presets": "list the presets and lessons",
    "solve": "print the solution at one time as CSV",
    "export": "write a movie, a picture or the numbers (needs no display)",
    "converge": "measure the errors over a ladder of grids",
    "check": "hold a run against the theory's identities and bounds",
    "reproduce": "draw the paper's experiments",
}
_SOURCE = "a preset's name, a scene file, a table of points, or an exported picture or movie"
_NUMERIC = (
    "--alpha",
    "--dx",
    "--accuracy",
    "--origin",
    "--origins",
    "--t-end",
    "--t",
    "--x",
    "--fps",
    "--duration",
    "--from",
    "--to",
    "--at",
    "--snapshots",
    "--size",
    "--dpi",
)


class _Parser(argparse.ArgumentParser):
    def __init__(self, command: str, description: str, epilog: str | None = None) -> None:
        formatter = argparse.RawDescriptionHelpFormatter
        prog = f"hsstudio {command}".strip()
        super().__init__(prog, description=description, epilog=epilog, formatter_class=formatter, allow_abbrev=False)
        self.set_defaults(command=command)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message.removesuffix('.')}. See `{self.prog} --help`.")


def parse(words: Sequence[str]) -> argparse.Namespace:
    """The first word is a command, or else the studio is meant."""
    command = words[0] if words and words[0] in _COMMANDS else ""
    if not command and words[1:] and not words[0].startswith("-") and not words[1].startswith("-"):
        raise InputError(f"Unknown command {words[0]!r}. {advice_on(words[0], _COMMANDS, 'commands')}")
    return _parser(command).parse_args(_negatives_attached(words[1:] if command else words))


def _parser(command: str) -> _Parser:
    if not command:
        return _studio_parser()
    parser = _Parser(command, _COMMANDS[command].capitalize() + ".")
    if command not in ("presets", "reproduce"):
        parser.add_argument("source", metavar="SOURCE", help=_SOURCE)
        _add_overrides(parser, many_grids=command == "converge")
    if command == "solve":
        parser.add_argument("--t", type=_time, required=True, help='the time: a number, or a name such as "breaking 1"')
        parser.add_argument(
            "--x", type=_numbers, metavar="X,X,…", help="print x,u,F,G and any rho at these points, not xi,y,U,V,H"
        )
        parser.add_argument("--variant", type=_number, metavar="N", help="print the scene's variant N, counted from 1")
    elif command == "export":
        _add_export_options(parser)
    elif command == "converge":
        other = parser.add_mutually_exclusive_group()
        other.add_argument("--method", type=str.lower, choices=RULES, help="measure this scheme on a fixed grid")
        text = "measure your own solutions, one for each grid: a .npz with t, x and u, or a table with those columns"
        other.add_argument("--files", type=_path, nargs="+", action="extend", metavar="FILE", help=text)
        parser.add_argument("--origins", type=_number, metavar="N", help="each error is the worst of N shifted grids")
        text = f"more columns: any of {', '.join(EXTRA_MEASURES)}"
        parser.add_argument("--extra", type=_measures, default=(), metavar="NAME,…", help=text)
        parser.add_argument(
            "-o",
            "--output",
            type=_path,
            metavar="FILE",
            help=f"write a file instead: .csv, .tex, {', '.join(STILL_ENDINGS)}",
        )
        text = "of the figure: in pixels, or a page such as 17.5x6cm"
        parser.add_argument("--size", type=_explained(parse_size), metavar="WxH", help=text)
        parser.add_argument("--theme", type=str.lower, choices=THEME_NAMES, help="of the figure")
    elif command == "reproduce":
        parser.add_argument("-o", "--output", type=_path, metavar="DIR", required=True, help="the folder to write to")
    return parser


def _studio_parser() -> _Parser:
    commands = "".join(f"  {name:<10} {text}\n" for name, text in _COMMANDS.items())
    epilog = f"commands:\n{commands}\nSee `hsstudio COMMAND --help`. Numbers may be written as 2/pi."
    parser = _Parser("", "Open HS Studio: wave breaking in the Hunter-Saxton equation.", epilog)
    parser.add_argument("source", metavar="SOURCE", nargs="?", default="cosine", help=_SOURCE)
    parser.add_argument("--version", action="version", version=f"hsstudio {__version__}")
    _add_overrides(parser, many_grids=False)
    return parser


def _add_overrides(parser: _Parser, many_grids: bool) -> None:
    group = parser.add_argument_group("overriding the scene")
    group.add_argument("--alpha", help="the fraction of energy lost in a breaking: 0 to 1, or a formula in x")
    group.add_argument(
        "--set",
        dest="sliders",
        type=_slider,
        action="append",
        metavar="NAME=VALUE",
        help="the value of a slider; it may be repeated",
    )
    if many_grids:
        group.add_argument("--dx", dest="ladder", type=_numbers, metavar="DX,DX,…", help="the grids (default: 24)")
        text = "in place of --dx: the error against the cells, for grids graded to these and for uniform ones"
        group.add_argument("--accuracy", dest="accuracies", type=_numbers, metavar="E,E,…", help=text)
        parser.set_defaults(dx=None, accuracy=None)
    else:
        group.add_argument("--dx", type=_number, help="the grid's spacing")
        group.add_argument("--accuracy", type=_number, metavar="E", help="in place of --dx: the most error of u")
    group.add_argument("--origin", type=_number, metavar="X", help="the grid is X + j·dx")
    group.add_argument("--t-end", type=_number, metavar="T", help="the end of the run")
    group.add_argument("--projection", type=str.lower, choices=PROJECTIONS)
    group.add_argument("--sign", type=str.lower, choices=SIGNS)
    group.add_argument("--form", type=str.lower, choices=FORMS, help="which form of the equation is solved")
    group.add_argument("--periodic", action=argparse.BooleanOptionalAction, help="the wave's interval is one period")
    text = "where a remark says that the names of breakings have two readings, take the other"
    group.add_argument("--other-reading", action="store_true", help=text)


def _add_export_options(parser: _Parser) -> None:
    add = parser.add_argument
    endings = f"ends in one of {', '.join(ENDINGS)}; a still named like name-%%04d.png gives numbered frames"
    add("-o", "--output", type=_path, metavar="FILE", required=True, help=endings)
    sizes = "in pixels (default: 1920x1080, or the scene's shape), or a page such as 8.5x6cm, in cm, mm, in or pt"
    add("--size", type=_explained(parse_size), metavar="WxH", help=sizes)
    add("--dpi", type=_number, help="a page's pixels to the inch, in a PNG or a movie (default: 300)")
    add("--transparent", action="store_true", help="a still or numbered frames have no background")
    add("--direct", action="store_true", help="first write a movie of steps through the notable breakings")
    add("--sweep", action="store_true", help="with --direct: end with a sweep of α")
    add("--fps", type=_number, default=30.0, help="frames a second (default: 30)")
    add("--duration", type=_number, metavar="SECONDS", help="the movie's length (default: the scene's)")
    add(
        "--from",
        dest="start",
        type=_place,
        help='where the movie starts: a t, a second of the movie, or a step such as "step 2"',
    )
    add("--to", dest="stop", type=_place, help="where it ends, likewise")
    add(
        "--steps",
        action="store_true",
        help="a page (.pdf) or a file (clip-%%d.mp4) for each step, or else each breaking",
    )
    add("--no-loop", dest="loop", action="store_false", help="a GIF plays once")
    add("--t", type=_time, help='the time of a still: a number, or a name such as "breaking 1"')
    add("--at", type=_place, metavar="SECOND", help='a still from this second of the movie, or from "step 4"')
    add("--snapshots", type=_numbers, default=(), metavar="T,T,…", help="a grid of u and F at these times")
    add("--theme", type=str.lower, choices=THEME_NAMES)
    add("--panels", type=_names, metavar="NAME,…", help=f"any of {', '.join(PANELS)}")
    # How the window runs its exports. Not part of the public command line.
    add("--supervised", action="store_true", help=argparse.SUPPRESS)
    # Nor is this, with which a notebook's pictures stay small.
    add("--no-large-scene", dest="carries_large_scene", action="store_false", help=argparse.SUPPRESS)


def _negatives_attached(words: Sequence[str]) -> list[str]:
    """argparse takes -1e-3 and -1,0,2 for options, and would not say what is really wrong with them."""
    joined: list[str] = []
    for word in words:
        if (
            joined
            and joined[-1] in _NUMERIC
            and word.startswith("-")
            and not word.startswith("--")
            and word not in ("-o", "-h")
        ):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _explained(convert: Callable[[str], T]) -> Callable[[str], T]:
    """argparse would replace the message of a ValueError with a vaguer one."""

    def converted(text: str) -> T:
        try:
            return convert(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return converted


_number = _explained(parse_number)
_place = _explained(parse_place)
_time = _explained(lambda text: checked_when(text, "t"))


def _numbers(text: str) -> tuple[float, ...]:
    return tuple(map(_number, text.split(",")))


def _slider(text: str) -> tuple[str, float]:
    name, equals, value = text.partition("=")
    if not (equals and name.strip()):
        raise argparse.ArgumentTypeError(f"write a slider's name and its value, as in a=2, and not {text!r}")
    return name.strip(), _number(value)


def _path(text: str) -> Path:
    """cmd.exe leaves ~ as it is, and so does every shell after an equals sign."""
    return Path(os.path.expanduser(text))  # noqa: PTH111 (Path's own raises for an unknown user)


def _names(text: str) -> tuple[str, ...]:
    return tuple(name.strip() for name in text.split(",") if name.strip())


def _measures(text: str) -> tuple[str, ...]:
    return tuple(_explained(lambda name: named_choice(name, EXTRA_MEASURES, "measure"))(name) for name in _names(text))
