"""The measurements that differ between a picture in pixels and a page. All are in stage units.

In pixels, text shrinks until it fits. On a page it keeps its size in points, so it wraps or is left out instead.
"""

from dataclasses import dataclass, replace

Margins = tuple[float, float, float, float]  # left, top, right, bottom

AXIS_WIDTH, AXIS_HEIGHT = 68.0, 32.0  # the room for the numbers of a y axis and of an x axis
MARGINS: Margins = AXIS_WIDTH, 42.0, 14.0, AXIS_HEIGHT + 32.0
"""Those of a panel in pixels that has the name of its x axis under the numbers."""


@dataclass(frozen=True, eq=False)
class Medium:
    """`Theme.medium` is one of `PIXELS`, `TALK` and `PAGE`."""

    border: Margins  # of the whole picture
    least_margins: Margins  # of a panel
    least_area: tuple[float, float]  # the smallest plotting area that can be read
    lowest_strip: float
    thinnest_line: float
    title_size: float  # of a panel
    smallest_title: float  # A title that would have to shrink below this gives way to its symbol.
    symbol_size: float  # of an axis's name, and of a value beside a title
    factor_size: float  # of a factor beside an axis's numbers
    chart_text_size: float
    note_size: float
    caption_size: float
    text_inset: float  # from the edge of its cell to a text panel's words
    smallest_size: float  # A label that would have to shrink below this is left out.
    figure_magnification: float  # A figure in pixels has larger type than the stage, since it is printed small.
    fades_labels: bool
    at_type_size: str  # how a remark on lack of room begins
    remedy: str  # for lack of room


PIXELS = Medium(
    border=(14.0, 14.0, 22.0, 7.0),
    least_margins=(*MARGINS[:3], AXIS_HEIGHT + 8),
    least_area=(70.0, 40.0),
    lowest_strip=0.0,
    thinnest_line=0.0,
    title_size=26.0,
    smallest_title=0.0,
    symbol_size=23.0,
    factor_size=17.0,
    chart_text_size=22.0,
    note_size=26.0,
    caption_size=32.0,
    text_inset=AXIS_WIDTH,
    smallest_size=0.0,
    figure_magnification=1.35,
    fades_labels=True,
    at_type_size="At type size {:g} the picture",
    remedy="smaller type",
)
TALK = replace(
    PIXELS,
    border=(12.0, 10.0, 22.0, 10.0),
    title_size=21.0,
    smallest_title=17.0,
    symbol_size=22.0,
    note_size=21.0,
    caption_size=26.0,
    text_inset=30.0,
    smallest_size=16.9,
    figure_magnification=1.0,
    at_type_size="In the look for talks, at type size {:g}, the picture",
    remedy="smaller type or the look for plots",
)
PAGE = Medium(
    border=(3.0, 3.0, 3.0, 3.0),
    least_margins=(60.0, 36.0, 22.0, AXIS_HEIGHT),
    least_area=(125.0, 75.0),
    lowest_strip=30.0,
    thinnest_line=0.8,
    title_size=21.0,
    smallest_title=21.0,
    symbol_size=20.0,
    factor_size=16.0,
    chart_text_size=18.0,
    note_size=18.0,
    caption_size=20.0,
    text_inset=6.0,
    smallest_size=15.0,
    figure_magnification=1.0,
    fades_labels=False,
    at_type_size="At {:g} pt the page",
    remedy="a larger page or smaller type",
)
