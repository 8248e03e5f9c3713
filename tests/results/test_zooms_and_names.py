"""The ranges during a zoom, and the times that are named after a breaking."""

import pytest

from hsstudio.results.ranges import blended_spans
from hsstudio.results.timetable import Timetable


@pytest.mark.parametrize(("mix", "width"), [(0, 16), (0.25, 8), (0.5, 4), (0.75, 2), (1, 1)])
def test_a_zoom_magnifies_at_an_even_rate_about_one_point(mix, width):
    # x = 4 lies a quarter of the way across both ranges.
    spans = blended_spans({"x": (0, 16), "u": (0, 2)}, {"x": (3.75, 4.75), "u": (4, 6)}, mix)
    assert spans["x"] == pytest.approx((4 - width / 4, 4 + 3 * width / 4))
    assert spans["u"] == pytest.approx((4 * mix, 2 + 4 * mix))


def test_the_named_times_keep_their_order_between_breakings_that_are_close():
    timetable = Timetable((5.0, 5.1, 9.0), (1.0, 2.0, 3.0), 10.0)
    phases = ("before ", "just before ", "", "just after ", "after ")
    times = [timetable.time(f"{phase}breaking {number}") for number in (1, 2, 3) for phase in phases]
    assert times == sorted(set(times)) and times[2::5] == [5, 5.1, 9] and times[0] > 0 and times[-1] < 10
