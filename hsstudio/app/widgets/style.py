"""The window's colours, type and icons, to go with the stage's theme."""

from dataclasses import dataclass

from PyQt6.QtCore import QByteArray, Qt
from PyQt6.QtGui import QColor, QFont, QFontInfo, QIcon, QPainter, QPalette, QPixmap
from PyQt6.QtSvg import QSvgRenderer
from PyQt6.QtWidgets import QApplication

from hsstudio.app.widgets.basic import USUAL_TYPE
from hsstudio.files.sources import RESOURCES
from hsstudio.stage.text.fonts import sans_family
from hsstudio.stage.theme import THEMES, Theme


@dataclass(frozen=True)
class Chrome:
    """The colours of the window around the stage."""

    stage: Theme
    window: str
    field: str
    border: str
    error: str
    remark: str

    @property
    def accent(self) -> str:
        """The colour of what is selected or has the focus."""
        return self.stage.for_text(self.stage.fates[0])


_LIGHT = Chrome(THEMES["light"], "#f3f5f8", "#ffffff", "#cdd3dd", "#b3261e", "#7a4f00")
_DARK = Chrome(THEMES["dark"], "#1d212c", "#12151c", "#3a4254", "#ff9a8d", "#f7c566")

_NARROWEST_WINDOW = 940  # pixels, at the usual size of type
_SHAPES = {
    "play": "M7 4v16l13-8z",
    "pause": "M6 4h4v16H6zM14 4h4v16h-4z",
    "start": "M5 5h2.5v14H5zM19 5v14L8.5 12z",
    "end": "M16.5 5H19v14h-2.5zM5 5v14l10.5-7z",
    "previous breaking": "M12 7h11l-5.5 11zM8 6l1.5 1.5L5 12l4.5 4.5L8 18l-6-6z",
    "next breaking": "M1 7h11L6.5 18zM16 6l-1.5 1.5L19 12l-4.5 4.5L16 18l6-6z",
    "loop": "M4 12V6h12V3l5 4-5 4V8H6v4zM20 12v6H8v3l-5-4 5-4v3h10v-4z",
}

_STYLE = """
QPushButton, QToolButton {{ background: {field}; border: 1px solid {border}; border-radius: 5px; padding: 4px 9px; }}
QToolButton[flat="true"] {{ background: transparent; border-color: transparent; padding: 4px; }}
QPushButton:hover, QToolButton:hover, QPushButton:focus, QToolButton:focus {{ border-color: {accent}; }}
QPushButton:pressed, QToolButton:pressed, QToolButton:checked {{ background: {border}; }}
QPushButton:checked, *[primary="true"], QToolButton[primary="true"] {{
    background: {accent}; color: {paper}; border-color: {accent}; }}
*[primary="true"]:focus {{ border-color: {ink}; }}
QPushButton:disabled, QToolButton:disabled {{ background: {window}; color: {rule}; border-color: {border}; }}
QToolButton[primary="true"]:disabled {{ background: {border}; }}
QPushButton[heading="true"] {{ background: transparent; color: {ink}; border: none; border-top: 1px solid {border};
    border-radius: 0; padding: 7px 0; text-align: left; }}
QPushButton[heading="true"]:hover, QPushButton[heading="true"]:focus {{ color: {accent}; }}
QPushButton[link="true"] {{ background: transparent; color: {accent}; border-color: transparent; padding: 0 3px;
    text-align: left; }}
QPushButton[link="true"]:hover, QPushButton[link="true"]:focus {{ border-color: {accent}; }}
QPushButton[link="true"]:disabled {{ color: {rule}; }}
QPushButton[entry="true"], QPushButton[menu="true"] {{ text-align: left; padding: 3px 6px; }}
QPushButton[tab="true"] {{ padding: 3px 8px; }}
QPushButton[tab="true"]:!checked {{ background: transparent; border-color: transparent; }}
QPushButton[tab="true"]:!checked:hover, QPushButton[tab="true"]:!checked:focus {{ border-color: {accent}; }}
QFrame[card="true"] {{ background: {field}; border: 1px solid {border}; border-radius: 6px; }}
QFrame[floating="true"] {{ background: {window}; border: 1px solid {rule}; border-radius: 7px; }}
Cards {{ background: {window}; }}
Cards QScrollBar {{ height: 10px; background: transparent; }}
Cards QScrollBar::handle {{ background: {rule}; border-radius: 3px; margin: 2px; min-width: 30px; }}
Cards QScrollBar::add-line, Cards QScrollBar::sub-line {{ width: 0; }}
Cards QScrollBar::add-page, Cards QScrollBar::sub-page {{ background: transparent; }}
QComboBox QLineEdit {{ border: none; padding: 0; background: transparent; }}
QLineEdit, QPlainTextEdit {{ background: {field}; border: 1px solid {border}; border-radius: 4px; padding: 3px; }}
QLineEdit:focus, QPlainTextEdit:focus {{ border-color: {accent}; }}
QSlider {{ min-height: 20px; }}
QSlider::groove:horizontal {{ height: 4px; background: {border}; border-radius: 2px; }}
QSlider::sub-page:horizontal:enabled {{ background: {accent}; border-radius: 2px; }}
QSlider::handle:horizontal {{
    background: {field}; border: 2px solid {accent}; width: 12px; margin: -6px 0; border-radius: 8px; }}
QSlider::handle:horizontal:focus {{ background: {accent}; }}
QSlider::handle:horizontal:disabled {{ border-color: {border}; }}
QLabel[tone="error"] {{ color: {error}; }}
QLabel[tone="remark"] {{ color: {remark}; }}
QLabel[tone="heading"] {{ font-weight: bold; }}
QLabel[tone="muted"] {{ color: {muted}; }}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QFrame[rule="true"] {{ background: {border}; }}
QMenu {{ border: 1px solid {rule}; background: {field}; }}
QMenu::item:selected {{ background: {accent}; color: {paper}; }}
QCheckBox::indicator {{ width: 13px; height: 13px; border: 1px solid {rule}; border-radius: 3px; }}
QCheckBox::indicator:checked {{ background: #0072b2; image: url("{tick}"); }}
QCheckBox::indicator:focus {{ border-color: {ink}; }}
QStatusBar::item {{ border: none; }}
"""


def chrome_of(theme: str) -> Chrome:
    """Return the window's colours that go with the named theme."""
    return _DARK if theme == "dark" else _LIGHT


def apply(chrome: Chrome) -> None:
    """Give the whole application these colours, and the first time its style and font too."""
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    style = _STYLE.format(
        **vars(chrome.stage), **vars(chrome), accent=chrome.accent, tick=(RESOURCES / "tick.svg").as_posix()
    )
    if application.styleSheet() == style:
        return
    if not application.styleSheet():
        application.setStyle("Fusion")
        font = QFont(sans_family())
        font.setPixelSize(type_size(QFontInfo(application.font()).pixelSize()))
        application.setFont(font)
    application.setPalette(_palette(chrome))
    application.setStyleSheet(style)


def type_size(of_desktop: int) -> int:
    """Return the window's size of type in pixels: the desktop's if that is larger, as far as the screen has room."""
    screen = QApplication.primaryScreen()
    most = USUAL_TYPE * (screen.availableGeometry().width() if screen else 0) // _NARROWEST_WINDOW
    return max(min(of_desktop, most), USUAL_TYPE)


def icon(name: str, ink: str) -> QIcon:
    """Return the icon of a playback button, in this colour."""
    drawing = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path fill="{ink}" d="{_SHAPES[name]}"/></svg>'
    )
    return _drawn(QSvgRenderer(QByteArray(drawing.encode())), 72)


def application_icon() -> QIcon:
    """Return the program's icon."""
    return _drawn(QSvgRenderer(QByteArray((RESOURCES / "icon.svg").read_bytes())), 128)


def _drawn(renderer: QSvgRenderer, side: int) -> QIcon:
    pixmap = QPixmap(side, side)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        renderer.render(painter)
    return QIcon(pixmap)


def _palette(chrome: Chrome) -> QPalette:
    roles, stage = QPalette.ColorRole, chrome.stage
    palette = QPalette(QColor(chrome.window), QColor(chrome.window))
    inked = (roles.WindowText, roles.Text, roles.ButtonText, roles.ToolTipText)
    colours = {
        **dict.fromkeys(inked, stage.ink),
        **dict.fromkeys((roles.Base, roles.ToolTipBase), chrome.field),
        **dict.fromkeys((roles.Highlight, roles.Link), chrome.accent),
        roles.AlternateBase: chrome.window,
        roles.HighlightedText: stage.paper,
        roles.PlaceholderText: stage.rule,
        roles.Mid: chrome.border,
    }
    for role, name in colours.items():
        palette.setColor(role, QColor(name))
    for role in inked:
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(stage.rule))
    return palette
