"""The three users' ways through the studio, from start to end."""

import numpy as np
import pytest
from PIL import Image
from PyQt6.QtGui import QKeySequence
from PyQt6.QtWidgets import QTextBrowser

import hsstudio
import solver
from hsstudio.editor.state import Mode
from hsstudio.movie import playback


def test_a_student_finds_out_what_alpha_does(studio):
    app = studio("cosine")
    assert "Press Play" in app.inspector.explanation.text()
    app.click(app.window.transport.buttons["play"])
    app.pass_time(7)
    app.key("Space")
    app.hover(app.at("F", 5, 12))
    assert "what α has removed" in app.inspector.explanation.text()
    slide, energies = app.inspector.essentials.alpha.slide, []
    for part in (0, 1):
        app.click(app.along(slide, part))
        energies.append(float(app.stage.frame.live_values["energy"]))
    assert energies[0] == 19.74 and energies[1] < 11 and "Dissipative" in app.inspector.essentials.alpha_note.text()
    app.key("F1")
    help_text = " ".join(page.toPlainText() for page in app.window.dialogs.help.findChildren(QTextBrowser))
    quit_keys = QKeySequence("Ctrl+Q").toString(QKeySequence.SequenceFormat.NativeText)  # ⌘Q on macOS
    assert all(words in help_text for words in ("α is that choice", "Page Down", quit_keys, "arXiv:2303.08763"))
    app.key("Esc")
    app.click(app.inspector.gallery)
    gallery = app.window.dialogs.gallery
    app.wait(lambda: not gallery.waiting)
    app.activate(gallery)
    app.key("Down", "Down", "Down")
    app.answering(lambda: app.key("Return"), "Discard")
    app.key("End")
    assert app.scene.title == "What α does" and app.stage.frame.solution.energy(4) == 0


def test_a_lecturer_makes_a_clip_with_the_mouse_presents_it_and_exports_a_gif(studio, tmp_path):
    app = studio("cosine")
    row = app.row
    actions = [  # Each is one click or one typed text. Typing into a field is two, since it is clicked first.
        (app.inspector.wave.formula, "a sin(x) e^(-x^2/4)"),
        *(app.inspector.modes[Mode.MOVIE], row.by_hand, (app.inspector.step_texts.caption, "My own wave")),
        *(row.buttons["Zoom into the breaking"], (app.inspector.step_texts.caption, "It breaks at $t = {{t}}$")),
        *(app.inspector.notes.adders["arrow"], "here", row.buttons["Play to the end"]),
        *(
            row.sweeps[0],
            (app.inspector.step_texts.caption, "More and more is lost"),
            (app.window.transport.length, "15"),
        ),
    ]
    for action in actions:
        app.type(*action) if isinstance(action, tuple) else app.write(action) if isinstance(action, str) else app.click(
            action
        )
    clip = app.session.scene
    assert sum(1 + isinstance(action, tuple) for action in actions) <= 18 and playback.duration(clip) == 15
    assert [(note.text, note.breaking.number, note.arrow) for note in clip.notes] == [("here", 1, True)]
    app.answering(lambda: app.key("Ctrl+S"), tmp_path / "talk.toml")

    x = np.linspace(-5, 5, 200_001)
    tau = pytest.approx(-2 / np.gradient(np.sin(x) * np.exp(-(x**2) / 4), x).min(), rel=1e-3)
    end, timetable = clip.t_end, app.session.state.timetable
    shots = [playback.shot_at(clip, frame / 30).resolved(timetable) for frame in range(451)]
    times = {
        words: [shot.t for shot in shots if shot.scene.view.caption.startswith(words)] for words in ("My", "It", "More")
    }
    assert all(len(own) > 45 for own in times.values())
    assert [(min(own), max(own)) for own in times.values()] == [(0, 0), (tau, tau), (end, end)]

    app.key("Home", "F5")
    presenter, stops = app.window.presenter, []
    for _ in range(4):
        frame = presenter.frame
        stops.append(
            (frame.t, frame.solution.alpha, np.ptp(frame.spans["x"]) < 4, frame.view.caption[:4], len(presenter.notes))
        )
        app.key("Down")
        app.pass_time(60)
    assert stops == [
        (0, 0.6, False, "My o", 0),
        (tau, 0.6, True, "It b", 1),
        (end, 0.6, False, "{{st", 0),
        (end, 1, False, "More", 0),
    ]
    app.key("Esc")

    with Image.open(app.exported(tmp_path / "talk.gif", "GIF", fps=2)) as gif:
        assert gif.size == (640, 360) and gif.info["loop"] == 0
        assert sum((gif.seek(k), gif.info["duration"])[1] for k in range(gif.n_frames)) == 15_000
    assert hsstudio.load(tmp_path / "talk.gif") == hsstudio.load(tmp_path / "talk.toml")


def test_the_window_and_its_dialogs_fit_a_small_screen(studio):
    app = studio("what-alpha-does")
    dialogs = app.window.dialogs
    for show in (dialogs.show_export, dialogs.show_lab, dialogs.show_checks, dialogs.show_gallery):
        show()
    dialogs.show_help(0)
    app.settle()
    for window in (app.window, dialogs.export, dialogs.lab, dialogs.checks, dialogs.gallery, dialogs.help):
        least = window.minimumSizeHint().expandedTo(window.minimumSize())
        assert least.width() <= 960 and least.height() <= 560, window.windowTitle()


def test_a_researcher_compares_checks_and_gets_the_same_numbers_from_python(studio, tmp_path):
    app = studio("cosine")
    app.type(app.inspector.wave.formula, "e^(-4(x-2)^2)")
    app.type(app.inspector.wave.left, "-1")
    app.type(app.inspector.wave.right, "5")
    assert app.stage.frame.solution.energy(0) == pytest.approx(np.sqrt(2 * np.pi), rel=1e-8)
    (table := tmp_path / "measured.csv").write_text("# by hand\nx,u\n0,3\n1,2\n2,0\n")
    app.answering(lambda: app.key("Ctrl+O"), table, "Discard")
    app.click(app.open_section(app.inspector.compare).add)
    app.pick_from_popup("α = 0 and α = 1")
    app.type(app.window.transport.time, "1.5")
    run = app.stage.frame.run
    assert [each.energy(1.5) for each in (run.solution, *run.overlays)] == [3, 5, 1]

    app.key("Ctrl+K")
    lab = app.window.dialogs.lab
    app.wait(lambda: lab.task is None)
    assert len(lab.findings.rows) == 24 and "exact solution" in lab.status.text()
    for text, name in (("CSV…", "errors.csv"), ("LaTeX table…", "errors.tex"), ("Figure…", "errors.pdf")):
        app.answering(lambda text=text: app.click(lab.outputs[text]), tmp_path / name)
    errors = np.genfromtxt(tmp_path / "errors.csv", delimiter=",", names=True)
    assert errors["u_error"][-6:].max() < errors["u_error"][:6].max() / 5
    assert (tmp_path / "errors.tex").read_text().count("\\\\") == 26 and (tmp_path / "errors.pdf").stat().st_size > 5000

    figure = app.exported(tmp_path / "figure.pdf", "PDF drawing")
    nodes = np.loadtxt(app.exported(tmp_path / "frame.csv", "Numbers of this frame (CSV)"), delimiter=",", skiprows=1)
    direct = solver.solve(solver.from_points(*hsstudio.read_table(table)), alpha=0.5, projection="none")
    for state in (direct.at(1.5), hsstudio.load(figure).solve().at(1.5)):
        assert np.array_equal(nodes.T, [state.xi, state.y, state.U, state.V, state.H])
