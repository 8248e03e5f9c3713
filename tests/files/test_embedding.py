import io
import random
import re
import subprocess
from xml.etree import ElementTree

import imageio_ffmpeg
import numpy as np
import pytest
from PIL import Image, PngImagePlugin

from hsstudio.export.plan import plan_video
from hsstudio.export.video import write_video
from hsstudio.files import embedding
from hsstudio.files.embedding import STAMPED_ENDINGS, make_stamp, read_stamp
from hsstudio.files.formats import VIDEO_ENDINGS
from solver.errors import InputError

SCENE = 'title = "α < 1 & τ = ∞ -- ]]>"\r\n\n[initial]\nformula = "cos(pi x)"\n'
# Longer, even when packed, than any system's command line.
BIG_SCENE = SCENE + "# " + random.Random(0).randbytes(2_000_000).hex()


def export(path, token):
    if path.suffix in VIDEO_ENDINGS:
        frames = [np.full((16, 16, 4), 255, np.uint8)] * 2
        plan = plan_video(path.suffix, (16, 16), 2, 1)
        write_video(path, plan, frames, stamp=token, palette_samples=lambda: frames)
    elif path.suffix == ".png":
        chunks = PngImagePlugin.PngInfo()
        chunks.add_text("Comment", token)
        Image.new("RGB", (16, 16)).save(path, pnginfo=chunks)
    elif path.suffix == ".svg":
        path.write_text(f"<svg><desc>{token}</desc></svg>")
    else:
        path.write_text(f"%PDF-1.4\n<x:xmpmeta>{token}</x:xmpmeta>\n%%EOF\n")
    return path


def test_a_stamp_is_one_token_that_xml_leaves_alone():
    token = make_stamp(SCENE)
    assert re.fullmatch(r"hsstudio-scene:[A-Za-z0-9+/=]+;", token)
    assert ElementTree.fromstring(f"<a>{token}</a>").text == token


@pytest.mark.parametrize("ending", STAMPED_ENDINGS)
def test_every_format_gives_its_scene_back(tmp_path, ending):
    assert read_stamp(export(tmp_path / f"export{ending}", make_stamp(SCENE))) == SCENE


@pytest.mark.parametrize("ending", VIDEO_ENDINGS)
def test_a_movie_carries_a_big_table(tmp_path, ending):
    assert read_stamp(export(tmp_path / f"export{ending}", make_stamp(BIG_SCENE))) == BIG_SCENE


@pytest.mark.parametrize("ending", [".mp4", ".webm"])
def test_other_programs_see_the_stamp_as_a_movie_s_comment(tmp_path, ending):
    path = export(tmp_path / f"export{ending}", make_stamp(SCENE))
    command = [imageio_ffmpeg.get_ffmpeg_exe(), "-v", "error", "-i", path, "-f", "ffmetadata", "-"]
    tags = subprocess.check_output(command, text=True).replace("\\", "")
    assert re.search(r"(?im)^comment=(.*)$", tags)[1] == make_stamp(SCENE)


def test_a_stamped_gif_ends_in_a_comment_that_other_programs_can_parse(tmp_path):
    token = make_stamp(BIG_SCENE[:2000])
    plain = export(tmp_path / "plain.gif", "").read_bytes()
    stamped = export(tmp_path / "stamped.gif", token).read_bytes()
    assert stamped.startswith(plain[:-1]) and stamped.endswith(b";")
    with Image.open(tmp_path / "stamped.gif") as gif:
        assert gif.n_frames == 2
    # Pillow reports only comments that come before a frame, so it is shown this one there.
    comment, first_frame = stamped[len(plain) - 1 : -1], plain.index(b"\x21\xf9\x04")
    with Image.open(io.BytesIO(plain[:first_frame] + comment + plain[first_frame:])) as gif:
        assert gif.info["comment"] == token.encode()


def test_text_that_looks_like_a_stamp_does_not_hide_the_real_one(tmp_path):
    assert read_stamp(export(tmp_path / "export.svg", f"hsstudio-scene:abcd; {make_stamp(SCENE)}")) == SCENE


@pytest.mark.parametrize("ending", [".png", ".gif", ".mp4"])
def test_a_file_from_elsewhere_has_no_scene(tmp_path, ending):
    with pytest.raises(InputError, match=f"export{ending} carries no scene"):
        read_stamp(export(tmp_path / f"export{ending}", ""))


def test_a_file_that_cannot_be_read_is_refused_with_the_cause(tmp_path):
    (tmp_path / "empty.png").touch()
    (tmp_path / "folder.png").mkdir()
    for name, cause in [("gone", "no such file"), ("empty", "is empty"), ("folder", "not an ordinary file")]:
        with pytest.raises(InputError, match=f"{name}.png: .*{cause}"):
            read_stamp(tmp_path / f"{name}.png")


@pytest.mark.parametrize("ending", [".svg", ".gif"])
def test_a_damaged_stamp_is_called_damaged(tmp_path, ending):
    path = export(tmp_path / f"export{ending}", make_stamp(BIG_SCENE[:2000]))
    content = path.read_bytes()
    middle = content.index(b"hsstudio-scene:") + 400
    cuts = [content[: middle + extra] for extra in range(4)]
    for damaged in [*cuts, content[:middle] + b"AAAA" + content[middle + 4 :]]:
        path.write_bytes(damaged)
        with pytest.raises(InputError, match="is damaged"):
            read_stamp(path)


def test_the_unpacked_size_is_limited(tmp_path, monkeypatch):
    monkeypatch.setattr(embedding, "MAX_SCENE_BYTES", 2**20)
    assert len(read_stamp(export(tmp_path / "fits.svg", make_stamp(" " * 2**20)))) == 2**20
    with pytest.raises(InputError, match="too large: over 1 MB"):
        read_stamp(export(tmp_path / "too_big.svg", make_stamp(" " * (2**20 + 1))))
