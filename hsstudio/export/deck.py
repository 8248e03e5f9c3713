"""A lesson as one HTML file: the movie, and a player that goes through it step by step. Qt must have been started."""

import base64
import html
import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from hsstudio.export import pictures
from hsstudio.export.deck_sweeps import sweeps_of
from hsstudio.export.deck_words import html_pieces, words_on
from hsstudio.export.job import Job
from hsstudio.export.numbers import Progress
from hsstudio.export.pixels import Pixels
from hsstudio.export.video import encode_video
from hsstudio.files import atomic
from hsstudio.files.drafts import draft_folder
from hsstudio.files.sources import RESOURCES
from hsstudio.movie.stops import step_numbers, stops_between
from hsstudio.results.run import Run
from hsstudio.stage.text.spoken import spoken

_CHUNK = 3 * 2**18  # bytes; a multiple of 3, so that the pieces of base64 join up


def write_deck(job: Job, run: Run, progress: Progress) -> None:
    stage = pictures.stage_for(job)
    plan, seconds = replace(job.plan(), ending=job.format.ending), job.seconds()
    stops, sweeps = _stops(job, run, seconds), list(sweeps_of(job.scene, run.timetable, seconds))
    seconds = pictures.held(stage, job.scene, seconds, run)
    page: dict[str, Any] = {"frames": plan.count, "rate": float(plan.exact_rate), "stops": list(stops.values())}
    pieces: dict[str, int] = {}  # of HTML, each with its number
    words: list[tuple[int, list[int]]] = []  # each frame at which the words change, and their pieces from then on

    def read_words(number: int, values: Mapping[str, str]) -> None:
        shown = words_on(stage)
        own = [pieces.setdefault(piece, len(pieces)) for each in shown for piece in html_pieces(each, values)]
        if not words or own != words[-1][1]:
            words.append((number, own))
        for sweep in sweeps:
            sweep.see(number, values)
        if number in stops:
            page.setdefault("title", title := spoken(job.scene.title, values))
            said = [text for each in shown if (text := spoken(each.text, values)) != title]  # The page has the title.
            stops[number]["said"] = " ".join(said) or spoken("$t = {{t}}$", values)

    def frames() -> Iterator[Pixels]:
        for number, picture in enumerate(pictures.frames(stage, job.scene, seconds, plan.size, run)):
            if stage.frame is not None:
                read_words(number, stage.frame.live_values)
            yield picture
            progress(number + 1, plan.count)

    with atomic.replacing(job.path, rescue=True) as draft, draft_folder(draft.parent) as scratch:
        encode_video(scratch / "movie.mp4", plan.showing(seconds), frames())
        page |= {"pieces": list(pieces), "words": words, "sweeps": {sweep.step: vars(sweep) for sweep in sweeps}}
        inks = ((name, stage.theme.for_text(code)) for name, code in stage.theme.named_colours.items())
        filled = {
            "title": html.escape(page["title"] or "HS Studio"),
            "description": html.escape(job.scene.description),
            "paper": stage.theme.paper,
            "ink": stage.theme.ink,
            "colours": " ".join(f".{name} {{ color: {ink}; }}" for name, ink in inks),
            "shape": "{} / {}".format(*plan.size),
            "stamp": pictures.stamp_of(job),
            "page": json.dumps(page, separators=(",", ":")).replace(
                "<", "\\u003c"
            ),  # No text may end the script that it is in.
        }
        _write_page(draft, filled, scratch / "movie.mp4")


def _stops(job: Job, run: Run, seconds: np.ndarray) -> dict[int, dict[str, Any]]:
    """Each stop by its frame, with its step and the last frame of its rest. Its entry of `seconds` is moved onto it."""
    found: dict[int, dict[str, Any]] = {}
    every = stops_between(job.scene, run, *job.seconds_range())
    for stop, step in zip(every, step_numbers(job.scene, every), strict=True):
        frame = int(np.abs(seconds - stop.at).argmin())
        seconds[frame] = stop.at
        until = max(int(np.searchsorted(seconds, stop.until, "right")) - 1, frame)
        found[frame] = {"frame": frame, "until": until, "step": step}
    return found


def _write_page(draft: Path, filled: dict[str, str], movie: Path) -> None:
    template = (RESOURCES / "deck.html").read_text(encoding="utf-8")
    # In one pass, so that a title cannot name another placeholder.
    before, after = (re.sub(r"@(\w+)@", lambda match: filled[match[1]], part) for part in template.split("@movie@"))
    with draft.open("wb") as file, movie.open("rb") as source:
        file.write(before.encode())
        while chunk := source.read(_CHUNK):
            file.write(base64.b64encode(chunk))
        file.write(after.encode())
