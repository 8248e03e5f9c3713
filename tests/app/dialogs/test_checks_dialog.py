import pytest

from hsstudio.app.dialogs.checks import as_rich_text


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("‖u − u_Δx‖ in L^∞", "‖<i>u</i> − <i>u</i><sub>Δ<i>x</i></sub>‖ in <i>L</i><sup>∞</sup>"),
        ("U_t = V_∞/4", "<i>U</i><sub><i>t</i></sub> = <i>V</i><sub>∞</sub>/4"),
        ("Energy < dU²", "Energy &lt; <i>dU</i><sup>2</sup>"),
    ],
)
def test_a_name_reads_as_maths(name, expected):
    assert as_rich_text(name) == expected
