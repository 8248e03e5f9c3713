from support import ramp_files


def opened_lab(app):
    app.window.dialogs.show_lab()
    return app.window.dialogs.lab


def test_the_lab_measures_a_scheme_and_says_what_it_tends_to(studio):
    lab = opened_lab(app := studio("ramp"))
    app.choose(lab.subject, "the reprojection scheme")
    app.wait(lambda: lab.task is None)
    assert lab.findings.measures == ("u_error", "energy_error") and len(lab.findings.rows) == 12
    assert lab.remark.isVisible() and "tends to the solution with α = 0" in lab.remark.text()
    assert "reprojection scheme, which tends to α = 0" in lab.figure.sheet.subtitle and not lab.kind.isVisible()
    app.choose(lab.subject, "the paper's method")
    assert lab.kind.isVisible() and not lab.remark.isVisible() and lab.count.text() == "24"


def test_the_lab_reads_files_again_at_each_run(studio, tmp_path):
    ramp_files(tmp_path)
    lab = opened_lab(app := studio("ramp"))
    app.answering(lambda: app.choose(lab.subject, "my files…"), f'"{tmp_path / "a.npz"}" "{tmp_path / "c.csv"}"')
    app.wait(lambda: lab.task is None)
    assert "sup error of u about 2.0" in lab.status.text() and "$T = 1$" in lab.figure.sheet.subtitle
    (tmp_path / "a.npz").write_bytes((tmp_path / "a.npz").read_bytes()[:100])
    app.click(lab.run)
    app.wait(lambda: lab.task is None)
    assert "a.npz: The file is damaged" in lab.error.text() and not lab.findings.rows
