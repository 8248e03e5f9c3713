"""The HTML lesson, in a real browser."""

import base64
import io
import os
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from pypdf import PdfReader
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
speaker = "A secret"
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
# The ramp has the energy 1, and 1 − α after it has broken. Step 2 has two stops, and steps 3 and 4 sweep α.
TALK = scene_of(
    "points = [[0, 1], [1, 0]]",
    'projection = "none"\nalpha = 0\nt_end = 4',
    r"""
[view]
panels = ["u"]
t = 4
[[keyframes]]
at = 0
caption = 'The energy $\int u_x^2 \, dx$, which is \textbf{kept}, and $a+b+c+d+e+f+g+h+i+j+k+l+m+n+o+p+q+r$'
[[keyframes]]
at = 0.3
hold = 1
title = "A slide"
panels = ["text", "u"]
text = '''
- \textcolor{will_break}{One \pause and two}
- $\operatorname{<img/>}$ $\nonsense{<i>}$'''
[[keyframes]]
at = 2.3
hold = 0.2
panels = ["u"]
alpha = 1
easing = "linear"
caption = 'It keeps ${{energy}}$'
[[keyframes]]
at = 3
alpha = 0.5
""",
)
PHONE = {"viewport": {"width": 390, "height": 664}, "has_touch": True, "is_mobile": True}


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("deck")
    for name, scene in (("lesson", LESSON), ("talk", TALK)):
        run_export(Job(scene, folder / f"{name}.html", SIZE, fps=10), lambda done, total: None, print)
    return folder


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
def visit(browser, files):
    """Offline. A script error, or a request for anything but the file itself, fails the test."""
    contexts, faults = [], []

    def opened(name="lesson", at="1 / 3", address="", **device):
        contexts.append(browser.new_context(offline=True, **device or {"viewport": {"width": 1000, "height": 615}}))
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.on("request", lambda request: request.url.startswith(("file:", "blob:")) or faults.append(request.url))
        page.goto((files / f"{name}.html").as_uri() + address)
        rest(page, at)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []


def until(page, condition):
    for _ in range(800):
        if page.evaluate(condition):
            return
        page.wait_for_timeout(25)
    raise AssertionError(f"It never came to {condition}.")


def rest(page, counter):
    """Waits until it rests at that step with its picture loaded."""
    until(page, f"goal === null && video.readyState > 1 && !video.seeking && byId('counter').value === '{counter}'")


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def touch(page, *ways):
    """Puts a finger at the start of each way, moves them all to their ends, and lifts them."""
    screen = page.context.new_cdp_session(page)
    for kind, part in (("touchStart", 0), *(("touchMove", k / 6) for k in range(1, 7))):
        points = [{"x": x + part * (x2 - x), "y": y + part * (y2 - y)} for x, y, x2, y2 in ways]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def nearest_second(page, candidates, scene=LESSON):
    """Which of these seconds the video shows."""
    drawn = """() => {
        const canvas = Object.assign(document.createElement("canvas"), {width: 640, height: 360});
        canvas.getContext("2d").drawImage(video, 0, 0);
        return canvas.toDataURL().split(",")[1];
    }"""
    shown = png(io.BytesIO(base64.b64decode(page.evaluate(drawn))))
    differences = {s: np.abs(shown - staged(scene, SIZE, s)[1]).mean() for s in candidates}
    assert min(differences.values()) < 2.5
    return min(differences, key=differences.get)


def words(page):
    return ["".join(text.split()) for text in page.locator("#words > *").all_text_contents()]


def covers_nothing(page):
    """Whether all that shows in the bar lies on the screen, and below the picture."""
    picture, screen = page.locator("video").bounding_box(), page.evaluate("[innerWidth, innerHeight]")
    boxes = [each.bounding_box() for each in page.locator("footer :is(button, input, p, label):visible").all()]
    return len(boxes) > 4 and all(
        picture["y"] + picture["height"] <= box["y"] <= screen[1] - box["height"]
        and 0 <= box["x"] <= screen[0] - box["width"]
        for box in boxes
    )


def test_a_clicker_plays_to_each_keyframe_waits_there_and_steps_back(visit):
    page = visit()
    press(page, "PageDown")
    assert page.evaluate("frame >= 49")  # It has skipped the hold.
    rest(page, "2 / 3")
    assert nearest_second(page, (5.8, 5.93, 6.6)) == 5.93 and not page.locator("#words").is_visible()
    press(page, "PageDown", "PageDown")
    rest(page, "3 / 3")
    assert page.get_by_role("button", name="The end").is_visible()
    press(page, "PageUp")
    rest(page, "2 / 3")
    press(page, "b")
    assert not png(io.BytesIO(page.screenshot())).any()
    press(page, "PageUp")  # This only brings the picture back.
    assert nearest_second(page, (0, 5.93, 7.2)) == 5.93 and png(io.BytesIO(page.screenshot())).any()
    box = page.locator("#scrubber").bounding_box()
    page.mouse.click(box["x"] + box["width"] - 2, box["y"] + box["height"] / 2)
    rest(page, "3 / 3")
    press(page, "ArrowLeft")  # The clicker's keys work on after the mouse.
    rest(page, "2 / 3")


def test_each_press_is_one_step_and_a_paused_move_ends_on_its_step(visit):
    page = visit(at="2 / 3", address="#2")
    page.evaluate("video.playbackRate = 0.07")  # So that the keys fall inside a move, on any machine.
    press(page, "PageDown", "PageUp")
    rest(page, "2 / 3")
    press(page, "Home")
    for _ in range(5):
        page.keyboard.down("PageDown")
    page.keyboard.up("PageDown")
    until(page, "byId('counter').value === '2 / 3'")
    press(page, "Space")
    assert page.evaluate("goal === null && frame < 58")
    assert page.locator("#caption").text_content().startswith("Step 2 of 3. It breaks")
    page.evaluate("video.playbackRate = 1")
    press(page, "Space")
    rest(page, "2 / 3")
    assert nearest_second(page, (5.8, 5.93, 7.2)) == 5.93


def test_a_rest_is_sought_even_if_the_videos_clock_is_already_on_its_frame(visit):
    page = visit()
    # A busy machine runs the script late, when the clock has reached a frame that has not been shown yet.
    page.evaluate("""() => {
        const soon = requestAnimationFrame, isLate = () => Math.abs(video.currentTime * 10 % 1 - 0.5) < 0.2;
        window.requestAnimationFrame = act => soon(function wait() { video.paused || isLate() ? act() : soon(wait); });
        video.onseeking = () => window.wasSought = video.paused;
    }""")
    press(page, "PageDown")
    rest(page, "2 / 3")
    assert page.evaluate("wasSought")


def test_a_number_or_the_address_names_a_step_and_a_reload_stays_there(visit):
    page = visit("talk", "3 / 4", "#3")
    assert nearest_second(page, (1.3, 2.3, 3), TALK) == 2.3
    press(page, "2", "7", "Backspace", "Enter", "PageDown")
    until(page, "goal === null && location.hash === '#2.2'")
    page.reload()
    rest(page, "2 / 4")
    assert page.locator("#caption").text_content().startswith("Step 2 of 4, part 2 of 2.")
    press(page, "9", "Enter")
    rest(page, "2 / 4")
    assert page.locator("#sign").text_content() == "There is no step 9. The steps are 1 to 4."
    page.evaluate("location.hash = '#4'")
    rest(page, "4 / 4")


def test_a_phone_has_the_words_as_text_under_the_picture(visit):
    page = visit("talk", "1 / 4", **PHONE)
    picture, text = page.locator("video").bounding_box(), page.locator("#words p")
    assert picture["width"] == 390 and text.bounding_box()["y"] >= picture["y"] + picture["height"]
    assert text.evaluate("p => parseFloat(getComputedStyle(p).fontSize)") >= 16
    assert text.locator("msubsup").text_content() == "ux2" and text.locator("b").text_content() == "kept"
    end = text.locator("mi").last.bounding_box()
    assert 300 < end["x"] + end["width"] <= 390
    page.touchscreen.tap(300, 100)
    rest(page, "2 / 4")
    assert words(page) == ["Aslide", "One"]
    touch(page, (300, 400, 100, 410))
    until(page, "goal === null && location.hash === '#2.2'")
    assert words(page)[1] == "Oneandtwo" and words(page)[2].endswith(r"\nonsense{<i>}")
    assert page.locator("#words .will_break").count() and not page.locator("img, i").count()
    page.touchscreen.tap(30, 100)
    until(page, "goal === null && location.hash === '#2'")
    page.set_viewport_size({"width": 664, "height": 340})
    picture = page.locator("video").bounding_box()
    assert page.locator("#words").bounding_box()["x"] >= picture["width"] > 400 and covers_nothing(page)


def test_a_sweep_has_a_slider_that_the_picture_and_the_words_follow(visit):
    page = visit("talk", "3 / 4", "#3", **PHONE)
    slider = page.get_by_role("slider", name="α")
    box = slider.bounding_box()
    left, y, right = box["x"] + 8, box["y"] + box["height"] / 2, box["x"] + box["width"] - 8
    touch(page, (right, y, left + 0.3 * (right - left), y))
    until(page, "Math.abs(byId('slider').value - 0.3) < 0.005")
    rest(page, "3 / 4")
    alpha = float(page.locator("#value").text_content().removeprefix("α = "))
    assert abs(alpha - 0.3) < 0.055 and slider.bounding_box() == box  # The frames are about 0.1 apart.
    assert words(page)[-1] == f"Itkeeps{1 - alpha:.3f}"
    assert nearest_second(page, (1.2 + alpha, 1.3 + alpha, 1.4 + alpha), TALK) == 1.3 + alpha
    touch(page, (left + 0.3 * (right - left), y, left - 5, y))
    until(page, "byId('value').textContent === 'α = 0'")
    rest(page, "3 / 4")
    press(page, "PageDown")
    rest(page, "4 / 4")
    slider.focus()
    press(page, *["ArrowRight"] * 30)  # This sweep falls to ½, and larger values are still to the right.
    assert float(slider.get_attribute("aria-valuetext").removeprefix("α = ")) == pytest.approx(0.65, abs=0.08)
    press(page, "1", "Enter")
    assert not slider.is_visible()


def test_a_drag_pans_a_view_that_is_pinched(visit):
    page = visit(at="2 / 3", address="#2", **PHONE)
    touch(page, (170, 120, 60, 120), (220, 120, 330, 120))
    until(page, "visualViewport.scale > 2 && body.classList.contains('zoomed')")
    before = page.evaluate("visualViewport.offsetLeft")
    touch(page, (110, 60, 20, 60))
    until(page, f"visualViewport.offsetLeft > {before + 10}")
    assert page.evaluate("goal === null && frame === stops[1].frame")


def test_nothing_covers_the_picture_and_a_faded_bar_takes_no_taps(visit):
    page = visit(**PHONE)
    assert page.locator("#sign").text_content().startswith("Tap") and covers_nothing(page)
    press(page, "End")
    assert covers_nothing(page)
    page.get_by_role("button", name="Start again").tap()
    rest(page, "1 / 3")
    page.clock.install()
    for enter in (page.get_by_label("Full screen").tap, lambda: page.get_by_label("Full screen").press("Enter")):
        enter()
        until(page, "document.fullscreenElement !== null")
        assert covers_nothing(page)
        page.clock.fast_forward(3000)
        until(page, "getComputedStyle(document.querySelector('nav')).opacity === '0'")
        box = page.get_by_label("Next step").bounding_box()
        page.touchscreen.tap(box["x"] + 20, box["y"] + 20)
        until(page, "!body.classList.contains('idle')")
        assert page.evaluate("goal === null && frame === 0")
        press(page, "f")
        until(page, "document.fullscreenElement === null")


def test_words_stay_text_and_a_screen_reader_has_them_without_the_speakers_notes(visit):
    page = visit(at="3 / 3", address="#3", **PHONE)
    assert page.title() == HOSTILE and page.evaluate("window.hacked") is None
    assert page.locator("#words > *").all_text_contents() == [HOSTILE, "</script><b>Last</b>"]
    assert page.locator("[aria-live=polite]").text_content() == "Step 3 of 3. </script><b>Last</b>"
    steps = page.get_by_role("listitem").all_text_contents()
    assert steps == ["First, u_x = −1", "It breaks at t = 2.000 here", "</script><b>Last</b>"]
    assert "secret" not in page.locator("body").inner_html()


def test_it_reopens_as_its_scene(files):
    assert hsstudio.load(files / "lesson.html") == LESSON


def test_maths_is_spoken_on_one_line():
    text = r"\textbf{So} $\frac{8}{3} - \sqrt{x+1}\,|x|^{2/3} \to \infty$ and {{energy}}"
    assert spoken(text, {"energy": "2×10^{-3}"}) == "So 8/3−√(x+1)|x|^(2/3) → ∞ and 2×10^-3"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (r"\begin{align} u_t &= 1 \\ v &\le 2 \end{align}", "u_t = 1; v ≤ 2"),
        (r"\begin{gather} a = 1 \\ b = 2 \end{gather}", "a = 1; b = 2"),
        (r"$\sin x \text{ if $x > 0$ \& so on}$", "sin x if x > 0 & so on"),
    ],
)
def test_all_maths_that_the_stage_sets_is_spoken_without_its_commands(qapp, text, words):
    assert spoken(text, {}) == words


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="needs pdftoppm")
@pytest.mark.parametrize(("scene", "seconds"), [(LESSON, (0, 5.93, 7.2)), (replace(LESSON, keyframes=()), (0, 4, 8))])
def test_the_handout_has_the_steps_as_its_pages(tmp_path, scene, seconds):
    run_export(Job(scene, tmp_path / "a.pdf", (1280, 720), steps=True), lambda done, total: None, print)
    subprocess.run(["pdftoppm", "-png", "-r", "144", "a.pdf", "page"], cwd=tmp_path, check=True)
    pages = [png(path) for path in sorted(tmp_path.glob("page*.png"))]
    stages = [staged(scene, (1280, 720), second)[1] for second in seconds]
    assert [np.argmin([np.abs(page - stage).mean() for stage in stages]) for page in pages] == [0, 1, 2]
    assert hsstudio.load(tmp_path / "a.pdf") == scene
    assert "secret" not in "".join(page.extract_text() for page in PdfReader(tmp_path / "a.pdf").pages)
