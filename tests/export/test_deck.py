"""The HTML lesson, in a real browser."""

import io
import os
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from support import png, scene_of, staged

import hsstudio
from hsstudio.export.exporting import run_export
from hsstudio.export.job import Job
from hsstudio.stage.text.spoken import spoken

SIZE = (640, 360)
HOSTILE = '</script></title><img src=x onerror="window.hacked=1">@movie@ & "co"'
LESSON = replace(
    scene_of(
        "points = [[0, 1], [1, 0]]",
        'projection = "none"',
        """
[view]
panels = ["u", "energy"]
[[keyframes]]
at = 0
hold = 5
caption = 'First, $u_x = -1$'
[[keyframes]]
at = 5.93
hold = 0.5
t = "breaking 1"
caption = 'It breaks at $t = {{t}}$'
[[keyframes]]
at = 7.2
t = "end"
caption = '</script><b>Last</b>'
[[notes]]
text = "here"
breaking = 1
from = "breaking 1"
until = "just after breaking 1"
""",
    ),
    title=HOSTILE,
)


@pytest.fixture(scope="module")
def lesson(tmp_path_factory):
    path = tmp_path_factory.mktemp("deck") / "lesson.html"
    run_export(Job(LESSON, path, SIZE, fps=10), lambda done, total: None, print)
    return path


@pytest.fixture(scope="module")
def browser():
    names = (os.environ.get("HSSTUDIO_BROWSER", "chromium"), "chromium-browser", "google-chrome", "msedge")
    if (program := next(filter(None, map(shutil.which, names)), None)) is None:
        pytest.skip("needs Chromium or Chrome on the PATH, or named in HSSTUDIO_BROWSER")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=program)
        yield launched
        launched.close()


@pytest.fixture
def page(browser, lesson):
    """Offline. A script error, or a request for anything but the file itself, fails the test."""
    context = browser.new_context(viewport={"width": 640, "height": 412}, offline=True, has_touch=True)
    opened, faults = context.new_page(), []
    opened.on("pageerror", faults.append)
    opened.on("request", lambda request: request.url.startswith(("file:", "blob:")) or faults.append(request.url))
    opened.goto(lesson.as_uri())
    rest(opened, "1 / 3")
    yield opened
    context.close()
    assert faults == []


def rest(page, counter):
    """Waits until it rests at that step with its picture loaded."""
    is_resting = (
        "counter => goal === null && video.readyState > 1 && !video.seeking && byId('counter').value === counter"
    )
    for _ in range(600):
        if page.evaluate(is_resting, counter):
            return
        page.wait_for_timeout(25)
    raise AssertionError(f"It never rested at {counter}.")


def nearest_second(page, candidates):
    page.add_style_tag(content="#sign { display: none }")
    shown = png(io.BytesIO(page.locator("video").screenshot()))
    differences = {s: np.abs(shown - staged(LESSON, SIZE, s)[1]).mean() for s in candidates}
    assert min(differences.values()) < 2.5
    return min(differences, key=differences.get)


def test_a_clicker_plays_to_each_keyframe_waits_there_and_steps_back(page):
    page.keyboard.press("PageDown")
    assert page.evaluate("goal !== null && frame >= 49")  # It plays, and has skipped the hold.
    rest(page, "2 / 3")
    page.wait_for_timeout(300)
    assert nearest_second(page, (5.8, 5.93, 6.6)) == 5.93
    assert page.locator("#caption").text_content() == "It breaks at t = 2.000 here"
    page.keyboard.press("PageDown")
    page.keyboard.press("PageDown")
    rest(page, "3 / 3")
    assert "The end" in page.locator("#sign").text_content()
    page.keyboard.press("PageUp")
    rest(page, "2 / 3")
    page.keyboard.press("b")
    assert not png(io.BytesIO(page.screenshot())).any()
    page.keyboard.press("PageUp")  # This only brings the picture back.
    assert nearest_second(page, (0, 5.93, 7.2)) == 5.93


def test_touch_the_scrubber_and_full_screen(page):
    page.touchscreen.tap(400, 150)
    rest(page, "2 / 3")
    page.touchscreen.tap(30, 150)
    rest(page, "1 / 3")
    box = page.locator("#scrubber").bounding_box()
    page.mouse.click(box["x"] + box["width"] - 2, box["y"] + box["height"] / 2)
    rest(page, "3 / 3")
    page.keyboard.press("ArrowLeft")  # The clicker's keys work on after the mouse.
    rest(page, "2 / 3")
    page.get_by_label("Full screen").click()
    page.locator("body.full").wait_for()


def test_titles_and_captions_stay_text_and_are_there_for_a_screen_reader(page):
    assert page.title() == HOSTILE and page.evaluate("window.hacked") is None and not page.locator("img, b").count()
    steps = page.get_by_role("listitem").all_text_contents()
    assert steps == ["First, u_x = −1", "It breaks at t = 2.000 here", "</script><b>Last</b>"]


def test_it_reopens_as_its_scene(lesson):
    assert hsstudio.load(lesson) == LESSON


def test_maths_is_spoken_on_one_line():
    text = r"\textbf{So} $\frac{8}{3} - \sqrt{x+1}\,|x|^{2/3} \to \infty$ and {{energy}}"
    assert spoken(text, {"energy": "2×10^{-3}"}) == "So 8/3−√(x+1)|x|^(2/3) → ∞ and 2×10^-3"


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="needs pdftoppm")
@pytest.mark.parametrize(("scene", "seconds"), [(LESSON, (0, 5.93, 7.2)), (replace(LESSON, keyframes=()), (0, 4, 8))])
def test_the_handout_has_the_steps_as_its_pages(tmp_path, scene, seconds):
    run_export(Job(scene, tmp_path / "a.pdf", (1280, 720), steps=True), lambda done, total: None, print)
    subprocess.run(["pdftoppm", "-png", "-r", "144", "a.pdf", "page"], cwd=tmp_path, check=True)
    pages = [png(path) for path in sorted(tmp_path.glob("page*.png"))]
    stages = [staged(scene, (1280, 720), second)[1] for second in seconds]
    assert [np.argmin([np.abs(page - stage).mean() for stage in stages]) for page in pages] == [0, 1, 2]
    assert hsstudio.load(tmp_path / "a.pdf") == scene
