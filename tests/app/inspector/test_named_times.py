from support import scene_of

from hsstudio.app.inspector.step import time_names
from hsstudio.app.texts import live_values
from hsstudio.results.timetable import Timetable


def test_each_time_is_offered_once_and_each_place_too():
    timetable = Timetable((0.0, 1.0, 1.0), (0, 1, 2), 4.0)
    assert time_names(timetable) == [
        *("just after breaking 1", "after breaking 1", "before breaking 2", "just before breaking 2", "breaking 2"),
        *("just after breaking 2", "after breaking 2", "the end"),
    ]
    offered = live_values(scene_of('example = "cusp"'), list(timetable.breakings)).values()
    assert list(offered)[3:9] == ["breaking1_t", "breaking1_x", "breaking2_t", "breaking2_x", "breaking2b_x", "t"]
