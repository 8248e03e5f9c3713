"""The licence texts of all that the download contains.

Each is taken from the installed copy. texts/ has those that a part comes without.
"""

import json
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

import imageio_ffmpeg
from ziafont.font import Font

from bundle.contents import dependencies

_LICENCE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_INTRODUCTION = """\
HS Studio comes with the software below. Each folder here holds the licence texts of one part.

PyQt6 and this build of FFmpeg are under the GNU GPL version 3, whose text is in the folder of PyQt6. Qt is under the
GNU LGPL version 3. Whoever passes this download on must also offer their sources, and HS Studio's.

    PyQt6     https://pypi.org/project/PyQt6/#files
    Qt        https://download.qt.io/official_releases/qt/
    FFmpeg    https://ffmpeg.org/download.html

The libraries inside Qt are listed at https://doc.qt.io/qt-6/licenses-used-in-qt.html, and those inside FFmpeg are
named in its folder here.

"""

Part = tuple[str, dict[str, bytes]]  # a name, and its texts by the names of their files


def write(folder: Path, libraries: list[Path]) -> None:
    """Write a folder of texts for each part, and a list of them. `libraries` are the compiled ones that are shipped."""
    parts = dict([_python(), _ffmpeg(), *_distributions(), *_fonts(), *_of_debian(libraries), *_of_conda(libraries)])
    for name, texts in parts.items():
        kept = Path(__file__).with_name("texts") / f"{name.split()[0]}.txt"
        if kept.exists():
            texts[kept.name] = kept.read_bytes()
        if not texts:
            raise SystemExit(f"No licence text was found for {name}. Put it in {kept}.")
        for file, text in texts.items():
            (folder / name / file).parent.mkdir(parents=True, exist_ok=True)
            (folder / name / file).write_bytes(text)
    listing = "".join(f"{name}\n" for name in sorted(parts, key=str.lower))
    (folder / "README.txt").write_text(_INTRODUCTION + listing, encoding="utf-8")


def _python() -> Part:
    folders = Path(sys.base_prefix), Path(sysconfig.get_path("stdlib"))
    files = [file for folder in folders for file in folder.glob("LICENSE*.txt")]
    return f"Python {sys.version.split()[0]}", {file.name: file.read_bytes() for file in files}


def _ffmpeg() -> Part:
    said = subprocess.run([imageio_ffmpeg.get_ffmpeg_exe(), "-L"], capture_output=True, check=True)
    return "FFmpeg", {"LICENSE.txt": said.stdout, "BUILD.txt": said.stderr}


def _distributions() -> Iterator[Part]:
    for each in (*dependencies().values(), metadata.distribution("pyinstaller")):  # It supplies the two programs.
        files = [
            file for file in each.files or () if _LICENCE.search(file.name) and not re.fullmatch(r"\.pyc?", file.suffix)
        ]
        # Flat names keep the paths short, which Windows' Explorer needs to unpack them.
        texts = {f"{number} {file.name}": file.read_binary() for number, file in enumerate(files, 1)}
        yield f"{each.name} {each.version}", texts


def _fonts() -> Iterator[Part]:
    """A font holds its own licence."""
    for file in (file for each in dependencies().values() for file in each.files or () if file.suffix == ".ttf"):
        names = Font(str(file.locate())).info.names
        yield f"{file.stem} font", {"LICENSE.txt": f"{names.copyright}\n\n{names.license}\n".encode()}


def _of_debian(libraries: list[Path]) -> Iterator[Part]:
    """Those taken from the system. On a Linux without dpkg, the build stops rather than leave their licences out."""
    for library in libraries:
        if library.parts[1].startswith(("lib", "usr")) and sys.platform == "linux" and "python" not in str(library):
            if not shutil.which("dpkg-query"):
                yield library.name, {}
                continue
            owners = subprocess.check_output(["dpkg-query", "--search", f"*/{library.resolve().name}"], text=True)
            package = owners.partition(":")[0]
            text = Path("/usr/share/doc", package, "copyright").read_bytes()
            # Debian's file refers to the common licences, and does not repeat them.
            common = {Path(path.decode()) for path in re.findall(rb"/usr/share/common-licenses/[\w.-]*\w", text)}
            yield package, {"copyright": text} | {path.name: path.read_bytes() for path in common if path.exists()}


def _of_conda(libraries: list[Path]) -> Iterator[Part]:
    """A Python from conda has its libraries as packages of their own. One from python.org lists them in its licence."""
    for record in Path(sys.base_prefix).glob("conda-meta/*.json"):
        package = json.loads(record.read_text(encoding="utf-8"))
        if not {Path(sys.base_prefix, file) for file in package["files"]}.isdisjoint(libraries):
            files = Path(package["extracted_package_dir"], "info/licenses").rglob("*")
            texts = {file.name: file.read_bytes() for file in files if file.is_file()}
            yield f"{package['name']} {package['version']} of conda", texts
