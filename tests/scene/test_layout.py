import pytest
from hypothesis import given
from hypothesis import strategies as st

from hsstudio.scene import layout

GRID = ("u u closeup", "u u F", "y U tau")


def places(rows):
    return {
        name: (round(place.left, 3), round(place.right, 3), *place[2:])
        for name, place in layout.places(layout.rows_of(rows)).items()
    }


def test_a_repeated_name_spans_cells_across_and_down():
    assert places(GRID)["u"] == (0, 0.667, 0, 1) and places(GRID)["F"] == (0.667, 1, 1, 1)
    assert places(("0.5: . u:3",)) == {"u": (0.25, 1, 0, 0)}


@pytest.mark.parametrize(
    ("side", "expected"),
    [
        ("instead", ("y F", "u")),
        ("left", ("F", "u y")),
        ("right", ("F", "y u")),
        ("above", ("F", "u", "y")),
        ("below", ("F", "y", "u")),
    ],
)
def test_a_panel_is_moved(side, expected):
    assert layout.moved(("u F", "y"), "u", "y", side) == expected


def test_a_gap_moves_in_every_row_that_its_panels_span_and_in_no_other():
    moved = places(layout.with_gap_at(GRID, "u", 0.5))
    assert (moved["u"][1], moved["closeup"][0], moved["F"][0], moved["tau"][0]) == (0.5, 0.5, 0.5, 0.667)


def test_a_new_panel_joins_its_kind():
    assert layout.with_panels(("u", "y U", "energy"), ("u", "F", "y", "V", "crystal", "energy")) == (
        "u F",
        "y V",
        "crystal",
        "energy",
    )


NAMES = st.sampled_from(["u", "closeup", "F", "y", "U", "tau"])


@given(st.lists(st.tuples(NAMES, NAMES, st.sampled_from(["left", "below", "instead"]), st.floats(-1, 2)), max_size=8))
def test_any_drags_leave_a_sound_layout_of_the_same_panels(drags):
    rows = GRID
    for name, target, side, edge in drags:
        rows = layout.with_gap_at(rows if name == target else layout.moved(rows, name, target, side), target, edge)
    assert set(layout.names_in(rows)) == set(layout.names_in(GRID))
