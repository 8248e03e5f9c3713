"""What a scene's names of breakings mean, as plain numbers, and the table [breakings] that keeps them in its file."""

import hashlib
import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from hsstudio.files import keys
from hsstudio.files.toml_values import as_list, as_number, checked_table
from hsstudio.movie.steps import steps_of
from hsstudio.problem.problem import Problem
from hsstudio.results.magnifier import on_tour
from hsstudio.results.run import Request, Run, solve_request
from hsstudio.scene.moments import PHASES, Breaking, When, breakings_in, name_of, phase_and_breaking
from hsstudio.scene.names import names_in
from hsstudio.scene.note import finest
from hsstudio.scene.picture import Picture
from hsstudio.scene.scene import Scene
from solver.cancelling import poll
from solver.errors import InputError

Record = dict[str, tuple[float, ...]]
"""What the names mean for one wave.

"breaking 2"                    its time, its particle, and the first and the last particle that take part
"after breaking 2"              that time. A breaking that the run lacks has only a time too.
"close-up at after breaking 2"  the particle that the close-up is on at that time, unless it is between two
"""
Rules = Callable[[Run], tuple[Run, Run]]
"""Gives a run the marks of another release: those that names stood for, and those that the close-up visited."""

CLOSE_UP = "close-up at "
COMMENT = "# What the names of breakings meant when this was saved. There is no need to edit it."


def problem_of(scene: Scene, picture: Picture) -> Problem:
    """Return the problem whose run gives the names in this picture their meaning."""
    return replace(picture.problem(scene.problem), variants=())


def run_of(problem: Problem) -> Run:
    """Return the problem's run. Raises InputError if it has none."""
    poll()
    return solve_request(Request(problem, False, ()))


def close_up_key(picture: Picture) -> str | None:
    """Return a record's key for where this picture's close-up is, if the marked breakings may decide that."""
    is_shown = "closeup" in picture.panels and picture.enlarged in (None, "closeup")
    is_chosen = picture.camera.closeup is not None or (picture.camera.breaking or Breaking(1)).place
    is_free = isinstance(picture.pinned, str | None) and not is_chosen
    return f"{CLOSE_UP}{picture.t}" if is_shown and is_free else None


def needs_of(scene: Scene) -> dict[Problem, frozenset[str]]:
    """Return the keys that each of the scene's problems needs a record of. Nothing, if it names no breaking."""
    if not names_in(scene):
        return {}
    shared, needs = names_in((scene.title, scene.notes)), dict[Problem, frozenset[str]]()
    # A note's fade depends on the phases beside its own.
    timing = breakings_in(*(finest(when) for note in scene.notes for when in (note.start, note.end)))
    shared |= {name_of(breaking, phase) for breaking in timing for phase in PHASES}
    for picture, words in (
        (scene.picture, (scene.problem, scene.view)),
        *((s.picture, s.keyframe) for s in steps_of(scene)),
    ):
        problem, names = problem_of(scene, picture), names_in((picture, words))
        needs[problem] = frozenset(filter(None, (*needs.get(problem, shared), *names, close_up_key(picture))))
    return needs


@lru_cache(maxsize=1024)
def record_of(problem: Problem, needs: frozenset[str], rules: Rules | None = None) -> Record:
    """Return what these names mean by today's rules, or by others. It is empty if the problem cannot be solved."""
    with suppress(InputError):
        if needs:
            run = run_of(problem)
            named, visited = (run, run) if rules is None else rules(run)
            return {key: values for key in sorted(needs) if (values := _meaning(key, named, visited))}
    return {}


def _meaning(key: str, run: Run, visited: Run) -> tuple[float, ...]:
    if key.startswith(CLOSE_UP):
        when: When = key.removeprefix(CLOSE_UP)
        with suppress(ValueError):
            when = float(when)
        here, there, _ = on_tour(visited, min(run.timetable.time(when), run.t_end))
        return (here.xi,) if there is None else ()
    if key == name_of(breaking := phase_and_breaking(key)[1]) and run.timetable.has(breaking):
        return (*run.timetable.event(breaking), *run.milestone_named(breaking).labels)
    return (run.timetable.time(key),)


def fingerprint(problem: Problem) -> str:
    """Return a short text that tells whether a record is about this problem, or was made before an edit by hand."""
    wave, settings = keys.INITIAL.written(problem.wave), keys.SOLVER.written(problem.settings)
    points = wave.pop("points", None)
    sliders = problem.slider_values
    if not problem.is_periodic:  # On the line every α has the same marks.
        del settings["alpha"]
    if "accuracy" in settings:
        del settings["dx"]
    # As floats, since 1 is read back as 1.0.
    plain = json.loads(json.dumps([wave, settings, sliders]), parse_int=float)
    digest = hashlib.sha256(json.dumps(plain, sort_keys=True).encode())
    digest.update(b"" if points is None else (points.rows + 0.0).astype("<f8").tobytes())
    return f"wave-{digest.hexdigest()[:8]}"


def records_text(scene: Scene) -> str:
    """Return the table [breakings] for the end of the scene's file, or "" if it names no breaking. This solves it."""
    records: dict[str, Record] = {}
    for problem, needs in needs_of(scene).items():
        if record := record_of(problem, needs):
            records.setdefault(fingerprint(problem), {}).update(record)
    lines = [
        f'{wave}."{key}" = {[float(value) for value in values]}\n'
        for wave, record in records.items()
        for key, values in record.items()
    ]
    return f"\n[breakings]\n{COMMENT}\n" + "".join(lines) if lines else ""


def read_records(content: object) -> dict[str, Record]:
    """Return the records of the table [breakings], by the fingerprints of their problems."""

    def table(value: object) -> dict[str, object]:
        return checked_table(value, "[breakings]", value if isinstance(value, dict) else ())

    def numbers(key: str, value: object) -> tuple[float, ...]:
        found = tuple(as_number(each, f"{key} in [breakings]") for each in as_list(value, f"{key} in [breakings]"))
        if len(found) not in (1, 4) or not all(abs(each) < 1e300 for each in found):
            raise InputError(f"{key} in [breakings] must be one or four finite numbers.")
        return found

    try:
        return {wave: {k: numbers(k, v) for k, v in table(record).items()} for wave, record in table(content).items()}
    except InputError as error:
        raise InputError(f"{error} HS Studio writes that table itself, and you can delete it.") from None
