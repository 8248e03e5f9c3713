import pytest
from driver import Driver
from PyQt6 import sip
from PyQt6.QtWidgets import QApplication


@pytest.fixture
def studio(qtbot, garbage_on_this_thread, tmp_path, monkeypatch):
    """Opens studios. A test that leaves a thread or a window behind fails."""
    monkeypatch.chdir(tmp_path)
    drivers = []

    def opened(source="multipeakon"):
        drivers.append(Driver(qtbot, source))
        return drivers[-1]

    yield opened
    still_open = [driver for driver in drivers if not sip.isdeleted(driver.window)]
    for driver in still_open:
        driver.session.close()
    for driver in still_open:
        driver.close()
    assert not [widget for widget in QApplication.topLevelWidgets() if widget.isVisible()]
