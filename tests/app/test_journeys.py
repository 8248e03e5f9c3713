"""The three users' ways through the studio, from start to end."""

import numpy as np
import pytest
from PIL import Image
from PyQt6.QtWidgets import QTextBrowser

import hsstudio
import solver
from hsstudio.scene.movie import playback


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
    assert all(words in help_text for words in ("α is that choice", "Page Down", "Ctrl+Q", "arXiv:2303.08763"))
    app.key("Esc")
    app.click(app.inspector.gallery)
    gallery = app.window.dialogs.gallery
    app.wait(lambda: not gallery.waiting)
    app.activate(gallery)
    app.key("Down", "Down")
    app.answering(lambda: app.key("Return"), "Discard")
    app.key("End")
    assert app.scene.title == "Conservative to dissipative" and app.stage.frame.solution.energy(4) == 1


def test_a_lecturer_makes_a_clip_in_twenty_actions_presents_it_and_exports_a_gif(studio, tmp_path):
    app = studio("cosine")

    def breaking():
        return app.on_stage(app.stage.panels["u"].place_of(app.stage.frame, app.stage.frame.pinned))

    actions = [  # Each is one key, one click or one typed field. A choice from a right-click menu is two.
        *("Ctrl+L", lambda: app.write("a sin(x) e^(-x^2/4)")),
        *("K", "T", lambda: app.write("My own wave")),
        *("]", "C", "T", lambda: app.write("It breaks at $t = {{breaking1_t}}$")),
        *(lambda: app.right_click(breaking(), "Add a Note with an Arrow"), lambda: None, lambda: app.write("here")),
        *("End", "K", lambda: app.type(app.inspector.essentials.alpha.field, "1")),
        *(lambda: app.click(app.stage.toast.animate), "T", lambda: app.write("More and more is lost")),
        lambda: app.type(app.inspector.movie.duration, "15"),
    ]
    for action in actions:
        app.key(action) if isinstance(action, str) else action()
    clip = app.session.scene
    assert len(actions) <= 20 and playback.duration(clip) == 15
    assert [(note.text, note.breaking, note.arrow) for note in clip.notes] == [("here", 1, True)]
    app.answering(lambda: app.key("Ctrl+S"), tmp_path / "talk.toml")

    app.key("Home", "F5")
    presenter, stops = app.window.presenter, []
    for _ in range(4):
        frame = presenter.frame
        stops.append(
            (frame.t, frame.solution.alpha, np.ptp(frame.spans["x"]) < 4, frame.view.caption[:4], len(presenter.notes))
        )
        app.key("PgDown")
        app.pass_time(60)
    x = np.linspace(-5, 5, 200_001)
    tau = pytest.approx(-2 / np.gradient(np.sin(x) * np.exp(-(x**2) / 4), x).min(), rel=1e-3)
    end = clip.t_end
    assert stops == [
        (0, 0.6, False, "My o", 0),
        (tau, 0.6, True, "It b", 1),
        (end, 0.6, True, "", 0),
        (end, 1, True, "More", 0),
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
    app.click(app.inspector.compare.extremes)
    app.type(app.window.transport.time, "1.5")
    run = app.stage.frame.run
    assert [each.energy(1.5) for each in (run.solution, *run.variants)] == [3, 5, 1]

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
