"""A lesson as one HTML file: the movie, and a player that goes through it step by step. Qt must have been started."""

import base64
import html
import json
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from hsstudio.export import interrupts, pictures
from hsstudio.export.job import Job
from hsstudio.export.numbers import Progress
from hsstudio.export.pixels import Pixels
from hsstudio.export.video import encode_video
from hsstudio.files import atomic
from hsstudio.files.drafts import draft_folder
from hsstudio.files.sources import RESOURCES
from hsstudio.movie.stops import stops_between
from hsstudio.results.run import Run
from hsstudio.stage.stage import Stage
from hsstudio.stage.text.spoken import spoken

_CHUNK = 3 * 2**18  # bytes; a multiple of 3, so that the pieces of base64 join up


def write_deck(job: Job, run: Run, progress: Progress) -> None:
    with interrupts.shielded():
        stage = Stage()
    pictures.set_up(stage, job)
    plan, seconds = replace(job.plan(), ending=job.format.ending), job.seconds()
    steps = _steps(job, run, seconds)
    resting = {step["frame"]: step for step in steps}
    page: dict[str, Any] = {"frames": plan.count, "rate": float(plan.exact_rate), "steps": steps}

    def frames() -> Iterator[Pixels]:
        for number, picture in enumerate(pictures.frames(stage, job.scene, seconds, plan.size, run)):
            if number in resting and stage.frame is not None:
                frame, values = stage.frame, stage.frame.live_values
                notes = (spoken(placed.note.text, values) for placed in stage.notes if placed.opacity > 0.5)
                page.setdefault("title", spoken(job.scene.title, values))
                resting[number] |= {
                    "caption": spoken(frame.view.caption, values) or spoken("$t = {{t}}$", values),
                    "notes": [text for text in notes if text],
                }
            yield picture
            progress(number + 1, plan.count)

    with atomic.replacing(job.path, rescue=True) as draft, draft_folder(draft.parent) as scratch:
        encode_video(scratch / "movie.mp4", plan, frames())
        filled = {
            "title": html.escape(page["title"] or "HS Studio"),
            "description": html.escape(job.scene.description),
            "paper": stage.theme.paper,
            "ink": stage.theme.ink,
            "stamp": pictures.stamp_of(job),
            "page": json.dumps(page).replace("<", "\\u003c"),  # No text may end the script that it is in.
        }
        _write_page(draft, filled, scratch / "movie.mp4")


def _steps(job: Job, run: Run, seconds: np.ndarray) -> list[dict[str, Any]]:
    """Each stop with its frame, and the last frame of its hold. Its entry of `seconds` is moved onto the stop."""
    steps: dict[int, dict[str, Any]] = {}
    for stop in stops_between(job.scene, run, *job.seconds_range()):
        frame = int(np.abs(seconds - stop.at).argmin())
        seconds[frame] = stop.at
        steps[frame] = {"frame": frame, "until": max(int(np.searchsorted(seconds, stop.until, "right")) - 1, frame)}
    return list(steps.values())


def _write_page(draft: Path, filled: dict[str, str], movie: Path) -> None:
    template = (RESOURCES / "deck.html").read_text(encoding="utf-8")
    # In one pass, so that a title cannot name another placeholder.
    before, after = (re.sub(r"@(\w+)@", lambda match: filled[match[1]], part) for part in template.split("@movie@"))
    with draft.open("wb") as file, movie.open("rb") as source:
        file.write(before.encode())
        while chunk := source.read(_CHUNK):
            file.write(base64.b64encode(chunk))
        file.write(after.encode())
