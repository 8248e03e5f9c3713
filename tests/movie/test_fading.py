import numpy as np
from support import scene_of

from hsstudio.movie import playback

STEPS = """
[[variants]]
alpha = 0
[[variants]]
alpha = 1
[[variants]]
alpha = 0.25
[[keyframes]]
at = 0
compare = [1, 3]
[[keyframes]]
at = 2
compare = [2, 3]
"""


def test_a_variant_fades_out_as_the_next_steps_variant_fades_in():
    scene = scene_of("points = [[0, 1], [1, 0]]", rest=STEPS)
    shots = [playback.shot_at(scene, second) for second in np.linspace(0, 2, 21).tolist()]
    going, coming, staying = np.array([[shot.opacity_of_variant(k) for shot in shots] for k in (1, 2, 3)])
    assert going[[0, -1]].tolist() == [1, 0] and (np.diff(going) <= 0).all() and len(set(going)) > 3
    assert (going + coming == 1).all() and (staying == 1).all()
