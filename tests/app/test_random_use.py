"""Random actions. pytest-qt fails on any exception or Qt warning, and the fixture on any leak."""

import random

import pytest
from driver import LEFT, NONE, RIGHT, SHIFT
from PyQt6.QtCore import QPoint, QPointF, QTimer
from PyQt6.QtWidgets import QApplication, QCheckBox, QMessageBox, QPushButton

from hsstudio.app.widgets.basic import Choice, Field, FractionSlider
from hsstudio.app.widgets.text_box import TextBox
from hsstudio.files.reading import scene_from_text
from hsstudio.files.writing import scene_to_text
from hsstudio.movie.steps import without_unused_sliders

KEYS = [
    *("Space", "Left", "Right", "Home", "End", "[", "]", "PgUp", "PgDown", "L", "Esc", "Tab"),
    *("F", "+", "-", "Shift+Left", ",", ".", "S", "C", "E", "X", "A", "B", "R", "W"),
    *("K", "K", "Ctrl+1", "Ctrl+2", "Ctrl+2", "Ctrl+C", "Ctrl+X", "Ctrl+Shift+D", "Ctrl+Shift+Left"),
    *("Del", "Ctrl+D", "Ctrl+N", "Ctrl+Y", *["Ctrl+Z"] * 4),
]
TEXTS = [
    *("0", "1", "0.3", "2/pi", "-1", "7", "1e-8", "1e6", "1e8", "1e99", "nan", "", "(", "9^9^9^9"),
    *("x", "a x^2", "|x|^(2/3)", "sign(x)", "1/x", "1e8 sin(x)", "1e-8 cos(b x)", "e^(-x^2)/2", "{x<1: x, 1}"),
    *("$x^2$ {{t}} {{a}}", r"$\frac{$", "<b>&amp;</b>"),
]


class Monkey:
    def __init__(self, app, seed, folder):
        self.app, self.random, self.folder = app, random.Random(seed), folder

    def act(self):
        weights = {
            self.key: 60, self.click: 25, self.drag: 25, self.wheel: 10, self.button: 35, self.choice: 14,
            self.slide: 14, self.text: 25, self.wait: 10, self.present: 1, self.export: 0.6, self.menu: 22,
            self.note: 8, self.arrange: 8, self.caption: 4, self.paste: 2,
        }  # fmt: skip
        self.random.choices(list(weights), weights.values())[0]()
        self.answer_popups()

    def spot(self):
        transport = self.app.window.transport
        others = [transport.track, transport.movie_track, transport.steps.cards.viewport()]
        widget = self.random.choice([self.app.stage.viewport()] * 5 + [part for part in others if part.isVisible()] * 2)
        return self.app.place(
            widget, QPoint(self.random.randrange(widget.width()), self.random.randrange(widget.height()))
        )

    def control(self, *kinds):
        app = self.app
        controls = [*app.inspector.findChildren(kinds), *app.window.transport.findChildren(kinds)]
        opens_windows = app.inspector.gallery, app.window.transport.export, app.window.transport.present
        usable = [c for c in controls if c.isVisible() and c.isEnabled() and c not in opens_windows]
        if not usable:  # An empty Movie has few controls.
            app.click(app.row.by_hand)
        return self.random.choice(usable) if usable else self.control(*kinds)

    def key(self):
        self.app.activate(self.app.window)
        self.app.stage.setFocus()
        self.app.key(self.random.choice(KEYS))

    def click(self):
        self.random.choice([self.app.click, self.app.click, self.app.hover, self.app.double_click])(self.spot())

    def drag(self):
        button, modifiers = self.random.choice([(LEFT, NONE)] * 3 + [(RIGHT, NONE), (LEFT, SHIFT)])
        self.app.drag(self.spot(), self.spot(), self.spot(), button=button, modifiers=modifiers)

    def wheel(self):
        self.app.wheel(self.spot(), self.random.choice([-200, -3, 1, 4, 40, 200]))

    def button(self):
        self.app.click(self.control(QPushButton, QCheckBox))

    def choice(self):
        combo = self.control(Choice)
        self.app.choose(combo, combo.itemText(self.random.randrange(combo.count())))

    def slide(self):
        slide = self.control(FractionSlider)
        self.app.drag(*(self.app.along(slide, self.random.uniform(0.35, 1)) for _ in range(2)))

    def text(self):
        field = self.control(Field)
        self.app.click(field)
        field.selectAll()
        field.insert(self.random.choice(TEXTS))
        field.setModified(True)
        self.app.key("Return")

    def menu(self):
        self.app.open_menu(self.spot())

    def answer_popups(self):
        app = self.app
        while (menu := QApplication.activePopupWidget()) is not None:
            action = self.random.choice([a for a in menu.actions() if a.isEnabled() and a.text()] or [None])
            menu.close() if action is None else app.pick(menu, action)
        if app.form is not None:
            app.fill(*(self.random.choice(TEXTS[:14]) for _ in app.form.fields))
        if app.form is not None:
            app.form.reject()
            app.activate(app.window)
        if app.stage.note_editor.isVisible():
            app.stage.note_editor.insertPlainText(self.random.choice(TEXTS))
            app.activate(app.window)
            app.key("Return")

    def note(self):
        if self.app.stage.notes:
            placed = self.random.choice(self.app.stage.notes)
            start = self.app.on_stage(self.random.choice([placed.anchor, placed.box.center()]))
            self.random.choice([self.app.double_click, self.app.open_menu, lambda at: self.app.drag(at, self.spot())])(
                start
            )

    def arrange(self):
        if self.app.stage.panels:
            cell = self.random.choice(list(self.app.stage.panels.values())).cell
            grips = (
                cell.topLeft() + QPointF(100, 20),
                QPointF(cell.right() - 1, cell.center().y()),
                cell.topLeft() + QPointF(30, 1),
            )
            self.app.drag(self.app.on_stage(self.random.choice(grips)), self.spot(), self.spot())

    def caption(self):
        self.app.activate(self.app.window)
        self.app.stage.setFocus()
        self.app.key("T")
        if isinstance(box := QApplication.focusWidget(), TextBox):
            box.insertPlainText(self.random.choice([*TEXTS, "{{breaking2_x}}"]))
        self.app.key("Return")

    def paste(self):
        if self.app.session.state.step is not None:
            self.app.activate(self.app.window)
            self.app.stage.setFocus()
            self.app.key("Ctrl+C", self.random.choice(["Home", "End", "Ctrl+1"]), "Ctrl+V")

    def wait(self):
        self.app.pass_time(self.random.uniform(0, 6))

    def present(self):
        self.app.activate(self.app.window)
        keys = ["PgDown", "PgUp", "B", "Up", "+", "A", "T", "?", "End", "R", "D", "2", "Return", "S", "X"]
        self.app.key("F5", *self.random.choices(keys, k=5))
        self.app.window.presenter.close()
        self.app.activate(self.app.window)

    def export(self):
        form, ending = self.random.choice([("MP4 movie", "mp4"), ("GIF", "gif"), ("PDF drawing", "pdf")])
        dialog = self.app.export(self.folder / f"{self.random.getrandbits(40)}.{ending}", form, across=160, down=90)
        if dialog.process is not None:
            self.app.click(dialog.cancel)
            self.app.wait(lambda: dialog.process is None)
        assert "Traceback" not in dialog.error.text()
        self.app.click(dialog.dismiss)


def discard_when_asked():
    if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
        box.button(QMessageBox.StandardButton.Discard).click()


@pytest.mark.parametrize(("seed", "source"), [(0, "cosine"), (1, "multipeakon"), (2, "absorber"), (3, "why-project")])
def test_random_use(studio, tmp_path, seed, source, thorough):
    app = studio(source)
    monkey, asker = Monkey(app, seed, tmp_path), QTimer()
    asker.timeout.connect(discard_when_asked)
    asker.start(20)
    for number in range(450 if thorough else 150):
        monkey.act()
        if number % 50 == 0:
            assert scene_from_text(scene_to_text(app.session.scene)) == without_unused_sliders(app.session.scene)
    asker.stop()
    assert not list(tmp_path.glob(".hsstudio-*"))
