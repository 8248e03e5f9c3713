"""Carrying out any export. Qt is imported only for pictures."""

from hsstudio.export import numbers, preflight
from hsstudio.export.job import MOVIES, Job
from hsstudio.export.offscreen import start_qt
from hsstudio.files.formats import Output
from hsstudio.files.writing import scene_to_text
from hsstudio.movie.playback import remarks_on_breakings
from hsstudio.results.run import Run, run_for


def run_export(job: Job, progress: numbers.Progress, remark: preflight.Remark) -> None:
    """Check the job and write its file. Raises InputError before anything is written, or WriteError."""
    remarks = job.check()
    if job.kind in (Output.CSV, Output.NPZ):
        _write_numbers(job, remarks, progress, remark)
        return
    if job.kind in MOVIES:
        preflight.check_sliders(job)
    run = run_for(job.first_shot())
    if job.kind is not Output.SNAPSHOTS:
        remarks += remarks_on_breakings(job.scene, run.timetable) + job.remarks_on_older_files(run)
    for text in (*remarks, *(run.solution.remarks if job.kind is Output.SNAPSHOTS else run.remarks)):
        remark(text)
    start_qt()
    from hsstudio.export import pictures
    from hsstudio.stage.text.captions import scene_remarks

    for text in scene_remarks(job.scene):
        remark(text)
    if job.kind is Output.SNAPSHOTS:
        pictures.write_snapshots(job, run, remark)
    elif job.kind is Output.DECK:
        from hsstudio.export.deck import write_deck

        write_deck(job, run, progress)
    elif job.kind is Output.SUBTITLES:
        from hsstudio.export.subtitles import write_subtitles

        write_subtitles(job, run, progress, remark)
    else:
        _write_from_stage(job, run, progress, remark)


def _write_from_stage(job: Job, run: Run, progress: numbers.Progress, remark: preflight.Remark) -> None:
    from hsstudio.export import pictures

    stage, said = pictures.stage_for(job), set[str]()

    def pass_remarks_on() -> None:
        for text in stage.remarks:
            if text not in said:
                said.add(text)
                remark(text)

    def after_each_frame(done: int, total: int) -> None:
        pass_remarks_on()
        progress(done, total)

    if job.kind is Output.STILL:
        pictures.write_picture(job, stage, run)
        pass_remarks_on()
    elif job.kind is Output.HANDOUT:
        pictures.write_handout(job, stage, run, after_each_frame)
    elif job.kind in (Output.FRAMES, Output.POSTERS):
        pictures.write_numbered(job, stage, run, after_each_frame, remark)
    elif job.kind is Output.CLIPS:
        from hsstudio.export.clips import write_clips

        write_clips(job, stage, run, after_each_frame)
    elif job.kind is Output.SLIDES:
        from hsstudio.export.slides import write_slides

        write_slides(job, stage, run, after_each_frame)
    else:
        pictures.write_movie(job, stage, run, after_each_frame, remark)


def _write_numbers(job: Job, remarks: list[str], progress: numbers.Progress, remark: preflight.Remark) -> None:
    shot = job.first_shot()
    if shot.in_movie is not None:  # Its time may be named after a breaking.
        shot = shot.resolved(run_for(shot).timetable)
    solution = shot.scene.solve()
    for text in (*remarks, *solution.remarks):
        remark(text)
    if job.kind is Output.CSV:
        preflight.check_disk_space(job.path, numbers.csv_size(solution), "A larger Δx makes it smaller.", remark)
        if job.scene.problem.wave.rho is not None:
            remark(numbers.RHO_NOT_IN_NODES)
        numbers.write_csv(job.path, solution.at(shot.t))
    else:
        size = numbers.npz_size(solution, job.plan().count)
        preflight.check_disk_space(job.path, size, "A larger Δx or fewer frames make it smaller.", remark)
        numbers.write_npz(job.path, solution, job.times(), scene_to_text(job.scene), progress)
