"""What each command does. Each imports what it needs, so that `solve` never loads Qt."""

import gc
import io
import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import redirect_stderr, suppress
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from hsstudio import api
from hsstudio.cli import arguments, terminal
from hsstudio.cli.terminal import print_results, say
from hsstudio.export import interrupts
from hsstudio.files import sources
from hsstudio.files.table_files import split_time
from hsstudio.problem.problem import Problem, Variant
from hsstudio.scene.moments import When, breaking_of, missing_breaking
from hsstudio.scene.scene import Scene
from hsstudio.tables.workbooks import process as workbook_process
from solver.arrays import Floats
from solver.errors import InputError, finite_array

if TYPE_CHECKING:
    from hsstudio.results.convergence import Costs, Findings


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line. Returns 0, or 2 for bad input, 130 when interrupted, and 1 for any other failure."""
    terminal.prepare_streams()
    words = sys.argv[1:] if argv is None else argv
    if len(words) == 2 and words[0] == workbook_process.COMMAND:
        workbook_process.serve(Path(words[1]))
    try:
        with interrupts.handled():
            options = arguments.parse(words)
            return _COMMANDS[options.command](options) or 0
    except InputError as error:
        say(f"hsstudio: {error}")
        return 2
    except KeyboardInterrupt:
        say("hsstudio: Cancelled. No file was left half written.")
        return 130
    except OSError as error:
        say(f"hsstudio: {error}")
    except MemoryError:
        say("hsstudio: Out of memory. Try a larger Δx or a smaller size.")
    return 1


def main_without_console() -> int:
    """`main` for a launcher that has no terminal: the reason for a failure is shown in a dialog."""
    with redirect_stderr(io.StringIO()) as said:
        status = main()
    if status in (1, 2):
        from hsstudio.system import qt_problem

        say(said.getvalue().strip())
        if qt_problem(window=True) is None:
            from hsstudio.app.launch import show_failure

            show_failure(said.getvalue().strip().replace("hsstudio: ", ""))
    return status


def _scene(options: Namespace) -> Scene:
    names = ("alpha", "dx", "origin", "t_end", "projection", "sign", "form", "accuracy", "periodic")
    overrides = {name: getattr(options, name) for name in names}
    scene = api.load_quietly(options.source, options.other_reading, **overrides, sliders=dict(options.sliders or ()))
    if scene.problem.settings.projection == "none" and (options.dx, options.origin, options.sign) != (None,) * 3:
        say(
            "This scene is solved as it is, with no grid. Add --projection energy for --dx, --origin and --sign to act."
        )
    for remark in scene.remarks:
        say(remark)
    if scene.other_reading is not None:
        say("Add --other-reading to read the names of breakings the other way.")
    return scene


def _time(scene: Scene, when: When | None) -> float | None:
    """Return the t that a name such as "breaking 1" stands for. Anything else is returned as it is."""
    if not isinstance(when, str):
        return when
    from hsstudio.movie.playback import Shot
    from hsstudio.results.run import run_for

    timetable = run_for(Shot(scene.with_problem(variants=()))).timetable
    if (breaking := breaking_of(when)) is not None and not timetable.has(breaking):
        raise InputError(missing_breaking(breaking))
    return timetable.time(when)


def _check_not_the_source(options: Namespace) -> None:
    """A picture may replace the one whose scene it carries on, but numbers must not replace their table."""
    with suppress(OSError):
        if (
            sources.is_table(options.source)
            and options.output
            and options.output.samefile(split_time(options.source)[0])
        ):
            raise InputError(f"Cannot write {options.output}: it is the table that is being read.")


def _studio(options: Namespace) -> int:
    from hsstudio.movie.playback import scene_shot
    from hsstudio.results.run import run_for
    from hsstudio.system import qt_problem

    scene = _scene(options)
    run = run_for(scene_shot(scene))  # Bad input is refused here, before any window opens.
    if problem := qt_problem(window=True):
        raise OSError(problem)
    gc.disable()  # Imports leave no garbage, and the window collects its own on a timer.
    from hsstudio.app.launch import launch

    return launch(scene, run, options.source, presenting=options.command == "present")


def _presets(options: Namespace) -> None:
    builtins = sources.builtins()
    width = max(map(len, builtins))
    for name, builtin in builtins.items():
        scene = sources.load(name)
        kind = "lesson" if builtin.is_lesson else "preset"
        print_results([f"{name:<{width}}  {kind}  {scene.title}: {scene.description}\n"])


def _solve(options: Namespace) -> None:
    from hsstudio.export.numbers import RHO_NOT_IN_NODES, node_csv, point_csv

    x = None if options.x is None else finite_array(options.x, "x")
    scene = _scene(options)
    t, problem = _time(scene, options.t) or 0.0, scene.problem
    if options.variant is not None:
        if options.variant not in range(1, len(problem.variants) + 1):
            raise InputError(
                f"There is no variant {options.variant:g}: the scene has {len(problem.variants) or 'none'}."
            )
        if not (variant := problem.variants[int(options.variant) - 1]).has_cells:
            _solve_otherwise(scene.with_settings(t_end=max(scene.t_end, t)).problem, variant, t, x)
            return
        problem = problem.varied(variant)
    solution, has_rho = Scene(problem).solve(), problem.wave.rho is not None
    state = solution.at(t)
    for remark in solution.remarks:
        say(remark)
    if has_rho and x is None:
        say(RHO_NOT_IN_NODES)
    print_results(node_csv(state) if x is None else point_csv(state, x, has_rho))


def _solve_otherwise(problem: Problem, variant: Variant, t: float, x: Floats | None) -> None:
    from hsstudio.export.numbers import profile_csv
    from hsstudio.results.other_methods import solve_otherwise

    profile = (solution := solve_otherwise(problem, variant)).at(t)
    for remark in solution.remarks:
        say(remark)
    if profile.t != t:
        say(f"This is the file's nearest time, t = {profile.t:.10g}.")
    if variant.file is not None and x is not None and not profile.x[0] <= x.min() <= x.max() <= profile.x[-1]:
        say(
            f"The file has x from {profile.x[0]:.10g} to {profile.x[-1]:.10g}. Beyond that, its end values are printed."
        )
    print_results(profile_csv(profile, x))


def _export(options: Namespace) -> None:
    from hsstudio.export.exporting import run_export
    from hsstudio.export.job import Job

    _check_not_the_source(options)
    with terminal.supervised() if options.supervised else terminal.progress_bar("frame") as progress:
        scene = _scene(options).overridden(theme=options.theme, panels=options.panels)
        if options.sweep and not options.direct:
            raise InputError("--sweep goes with --direct.")
        if options.direct:
            scene = _directed(scene, options)
        options.size = options.size or scene.view.export_size
        options.t = _time(scene, options.t)
        names = (
            "size",
            "fps",
            "duration",
            "start",
            "stop",
            "t",
            "at",
            "snapshots",
            "loop",
            "steps",
            "dpi",
            "transparent",
            "carries_large_scene",
        )
        run_export(Job(scene, options.output, **{name: getattr(options, name) for name in names}), progress, say)
    if not options.supervised:
        say(f"Wrote {options.output}")


def _directed(scene: Scene, options: Namespace) -> Scene:
    from hsstudio.editor.director import can_sweep, directed
    from hsstudio.movie.playback import Shot
    from hsstudio.results.run import run_for

    run = run_for(Shot(scene))
    if scene.keyframes:
        say("The scene's own steps are replaced in this export.")
    if options.sweep and not (run.milestones and can_sweep(scene)):
        say("There is no sweep of α, since " + ("α is a formula." if run.milestones else "the wave does not break."))
    whole = options.start is None and options.stop is None
    result = directed(scene, run, options.duration if whole else None, options.sweep)
    return result.overridden(panels=options.panels)


def _converge(options: Namespace) -> None:
    from hsstudio.export import convergence as output
    from hsstudio.export.job import COUNTER, Job
    from hsstudio.export.offscreen import start_qt
    from hsstudio.files.formats import STILL_ENDINGS

    _check_not_the_source(options)
    _check_study_options(options)
    is_figure = options.output is not None and options.output.suffix.lower() in STILL_ENDINGS
    if (options.size or options.theme) and not is_figure:
        raise InputError(f"--size and --theme are for a figure. Name one with -o, as {', '.join(STILL_ENDINGS)}.")
    scene = _scene(options).overridden(theme=options.theme)
    if options.output is not None:
        output.check_target(options.output)
        if counter := COUNTER.search(options.output.name):
            say(f"This is one file, with {counter[0]} in its name.")
    if options.size:
        Job(scene, options.output, options.size).check_settings()  # A study may take minutes.
    if is_figure:
        start_qt()
    findings = _costs(scene, options.accuracies) if options.accuracies else _findings(scene, options)
    say(findings.summary())
    if options.output is None:
        print_results([findings.csv()])
    else:
        for remark in output.write_findings(options.output, findings, options.size):
            say(remark)


def _check_study_options(options: Namespace) -> None:
    has_grids = options.ladder or options.extra or options.origins is not None
    if options.accuracies and has_grids:
        raise InputError(
            "--accuracy measures the error against the cells, and goes without --dx, --origins and --extra."
        )
    if (options.method or options.files) and (options.accuracies or options.projection or options.sign):
        raise InputError("--accuracy, --projection and --sign are for the paper's method, not --method or --files.")
    if options.files and (has_grids or options.origin is not None):
        raise InputError("Files have their own grids, so --files goes without --dx, --origin, --origins and --extra.")
    for path in options.files or ():
        with suppress(OSError):
            if options.output and options.output.samefile(path):
                raise InputError(f"Cannot write {options.output}: it is one of the files that are being measured.")


def _findings(scene: Scene, options: Namespace) -> "Findings":
    from hsstudio.results.convergence import Findings, default_ladder, study_of, study_of_files

    if options.files:
        study = study_of_files(scene, options.files, options.t_end)
    else:
        dxs = default_ladder(scene, options.method) if options.ladder is None else np.array(options.ladder)
        study = study_of(scene, dxs, 1 if options.origins is None else options.origins, options.extra, options.method)
    is_of_paper = not (options.files or options.method)
    if is_of_paper and scene.problem.settings.projection == "none":
        say("The scene has no grid of its own, so it is studied under the paper's projection.")
    if is_of_paper and scene.problem.settings.accuracy is not None:
        say("This studies uniform grids, not the scene's graded one. For graded grids, give --accuracy E,E,…")
    say(study.reference)
    rows = []
    with terminal.progress_bar("grid") as progress:
        for row in study:
            rows.append(row)
            progress(len(rows), len(study))
    for remark in study.remarks:
        say(remark)
    return Findings(scene, study, tuple(rows))


def _costs(scene: Scene, accuracies: Sequence[float]) -> "Costs":
    from hsstudio.results.convergence import costs_of

    steps = costs_of(scene, accuracies)
    say((costs := next(steps)).reference)
    with terminal.progress_bar("grid") as progress:
        for costs in steps:
            progress(len(costs.rows), len(accuracies))
    return costs


def _check(options: Namespace) -> int:
    import csv

    from hsstudio.results.convergence import checks_of

    checks, omissions = checks_of(_scene(options))
    for omission in omissions:
        say(omission)
    table = io.StringIO()
    writer = csv.writer(table, lineterminator="\n")
    writer.writerow(("check", "measured", "bound", "holds"))
    writer.writerows((c.name, float(c.measured), float(c.bound), "yes" if c.holds else "no") for c in checks)
    print_results([table.getvalue()])
    return 0 if all(check.holds for check in checks) else 1


def _reproduce(options: Namespace) -> None:
    from hsstudio.export.reproduce import reproduce

    with terminal.progress_bar("grid") as progress:
        orders = reproduce(options.output, progress)
    print_results([orders])
    say(f"Wrote the figures and tables to {options.output}")


_COMMANDS = {
    "": _studio,
    "present": _studio,
    "presets": _presets,
    "solve": _solve,
    "export": _export,
    "converge": _converge,
    "check": _check,
    "reproduce": _reproduce,
}
