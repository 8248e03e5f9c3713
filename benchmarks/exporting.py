"""MP4 export, beside matplotlib and beside the encoder alone."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.common import SIZE, Row, cosine, medians, seconds
from benchmarks.peer import Peer
from hsstudio.export.exporting import run_export
from hsstudio.export.job import Job
from hsstudio.export.pictures import frames
from hsstudio.export.video import write_video
from hsstudio.movie.playback import scene_shot
from hsstudio.results.run import run_for
from hsstudio.stage.stage import Stage


def measure(rounds: int) -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        scene, path = cosine(10**4), Path(folder) / "movie.mp4"
        job, fine = (Job(each, path, SIZE) for each in (scene, cosine(10**6)))
        plan = job.plan()
        times = np.linspace(0, scene.t_end, plan.count)
        painted = [frame.copy() for frame in frames(Stage(), scene, job.seconds(), SIZE, run_for(scene_shot(scene)))]

        def encode(pictures: Iterable[np.ndarray]) -> None:
            write_video(path, plan, pictures, palette_samples=list)

        def export(which: Job) -> None:
            run_export(which, lambda done, total: None, print)

        works = (
            lambda: export(job),
            lambda: export(fine),
            lambda: encode(painted),
            lambda: encode(Peer(scene).blitted(times)),
        )
        own, own_fine, alone, blitted = (plan.count / taken for taken in medians(works, rounds))
        animated = plan.count / seconds(lambda: Peer(scene).save_animation(path, times))
    yield Row("MP4 export / FuncAnimation", f"{own:.1f} / {animated:.1f} fps", own / animated, "≥ 15")
    yield Row("MP4 export / blitted matplotlib", f"{own:.1f} / {blitted:.1f} fps", own / blitted, "≥ 1.1")
    yield Row("MP4 export / the encoder alone", f"{own:.1f} / {alone:.1f} fps", own / alone, "≥ 0.85")
    yield Row("exported frame, 10⁶ / 10⁴ cells", f"{1e3 / own_fine:.1f} / {1e3 / own:.1f} ms", own / own_fine, "≤ 1.5")
