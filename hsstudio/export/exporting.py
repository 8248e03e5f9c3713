"""Carrying out any export. Qt is imported only for pictures."""

from collections.abc import Callable

from hsstudio.export import numbers
from hsstudio.export.job import Job, Output
from hsstudio.export.offscreen import start_qt
from hsstudio.scene.files.writing import scene_to_text
from hsstudio.scene.results.run import run_for


def run_export(job: Job, progress: numbers.Progress, remark: Callable[[str], None]) -> None:
    remarks = job.check()
    shot = job.first_shot()
    run = run_for(shot)
    for text in (*remarks, *(run.solution.remarks if job.kind is Output.SNAPSHOTS else run.remarks)):
        remark(text)
    if job.kind is Output.CSV:
        numbers.write_csv(job.path, run.solution.at(shot.t))
    elif job.kind is Output.NPZ:
        numbers.write_npz(job.path, run.solution, job.times(), scene_to_text(job.scene), progress)
    else:
        start_qt()
        from hsstudio.export import pictures
        from hsstudio.stage.text.captions import scene_remarks

        for text in scene_remarks(job.scene):
            remark(text)
        if job.kind is Output.SNAPSHOTS:
            pictures.write_snapshots(job, run)
        else:
            pictures.write_pictures(job, run, progress)
