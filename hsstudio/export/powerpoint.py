"""python-pptx, with what it lacks: slides of any shape, alternative text, and clips that start by themselves."""

from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple

import pptx
from pptx.dml.color import RGBColor
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.util import Inches

_SHORT_SIDE, _SIDES = 7.5, (1, 56)  # inches: the usual height, and the least and the most that PowerPoint takes
_TITLE_ONLY = 5  # among the layouts of python-pptx's template
_LONGEST_TITLE = 255
_GRACE_SECONDS = 0.3  # A clip may start a little late.
# The effect "Appear", which runs without a click, {delay} ms after the slide has begun.
_APPEAR = f"""
<p:seq {nsdecls("p")} concurrent="1" nextAc="seek">
<p:cTn id="10" dur="indefinite" nodeType="mainSeq"><p:childTnLst>
  <p:par><p:cTn id="11" fill="hold">
  <p:stCondLst><p:cond delay="indefinite"/><p:cond evt="onBegin" delay="0"><p:tn val="10"/></p:cond></p:stCondLst>
  <p:childTnLst>
    <p:par><p:cTn id="12" fill="hold"><p:stCondLst><p:cond delay="0"/></p:stCondLst><p:childTnLst>
      <p:par><p:cTn id="13" presetID="1" presetClass="entr" presetSubtype="0" fill="hold" nodeType="withEffect">
      <p:stCondLst><p:cond delay="{{delay}}"/></p:stCondLst><p:childTnLst>
        <p:set><p:cBhvr>
          <p:cTn id="14" dur="1" fill="hold"><p:stCondLst><p:cond delay="0"/></p:stCondLst></p:cTn>
          <p:tgtEl><p:spTgt spid="{{shape}}"/></p:tgtEl>
          <p:attrNameLst><p:attrName>style.visibility</p:attrName></p:attrNameLst>
        </p:cBhvr><p:to><p:strVal val="visible"/></p:to></p:set>
      </p:childTnLst></p:cTn></p:par>
    </p:childTnLst></p:cTn></p:par>
  </p:childTnLst></p:cTn></p:par>
</p:childTnLst></p:cTn>
<p:prevCondLst><p:cond evt="onPrev" delay="0"><p:tgtEl><p:sldTgt/></p:tgtEl></p:cond></p:prevCondLst>
<p:nextCondLst><p:cond evt="onNext" delay="0"><p:tgtEl><p:sldTgt/></p:tgtEl></p:cond></p:nextCondLst>
</p:seq>"""


class SlideClip(NamedTuple):
    """An MP4, and the picture that shows until it starts."""

    path: Path
    poster: BytesIO
    seconds: float


class SlideShow:
    """Slides that are each filled by one picture of `size` pixels, on the colour `paper`, such as "#ffffff"."""

    def __init__(self, size: tuple[int, int], paper: str) -> None:
        deck: Any = pptx.Presentation()
        self._deck = deck
        scale = min(_SHORT_SIDE / min(size), _SIDES[1] / max(size))
        self._box = (0, 0, *(Inches(max(side * scale, _SIDES[0])) for side in size))
        # The template is 4:3. Its layouts must suit the slides that the user adds.
        for part in (deck.slide_master, *deck.slide_layouts):
            for corner in part.element.xpath(".//a:xfrm/*"):
                for name, value in corner.attrib.items():
                    ratio = self._box[2] / deck.slide_width if "x" in name else self._box[3] / deck.slide_height
                    corner.set(name, str(round(int(value) * ratio)))
        deck.slide_width, deck.slide_height = self._box[2:]
        deck.element.sldSz.attrib.pop("type", None)
        self._paper = RGBColor(*bytes.fromhex(paper.removeprefix("#")))  # type: ignore[no-untyped-call]
        # The template's author, dates and thumbnail are not ours.
        about = deck.core_properties
        about.author = about.last_modified_by = ""
        about.comments, about.created, about.modified = "Made with HS Studio", *[datetime.now(UTC)] * 2
        package = deck.part.package
        package.drop_rel(package.relate_to(package.part_related_by(kind := RELATIONSHIP_TYPE.THUMBNAIL), kind))

    def set_title(self, title: str) -> None:
        self._deck.core_properties.title = title[:_LONGEST_TITLE]

    def add_slide(self, name: str, picture: BytesIO, clip: SlideClip | None, description: str, notes: str) -> None:
        """The picture lies over the clip, and appears when that has played.

        So it is the picture that is printed and shown among the thumbnails, and when the speaker goes back.
        """
        slide = self._deck.slides.add_slide(self._deck.slide_layouts[_TITLE_ONLY])
        slide.background.fill.solid()
        slide.background.fill.fore_color.rgb = self._paper
        slide.shapes.title.text = name  # It is covered, and serves the outline and screen readers.
        if clip is not None:
            _describe(slide.shapes.add_movie(str(clip.path), *self._box, clip.poster, "video/mp4"), "Move", name)
        _describe(shape := slide.shapes.add_picture(picture, *self._box), "Picture", description)
        if clip is not None:
            (video,) = slide.element.xpath(".//p:video")
            video.find(f".//{qn('p:cond')}").set("delay", "0")
            delay = round(1000 * (clip.seconds + _GRACE_SECONDS))
            video.addprevious(parse_xml(_APPEAR.format(delay=delay, shape=shape.shape_id)))
        if notes:
            slide.notes_slide.notes_text_frame.text = notes

    def save(self, path: Path) -> None:
        deck = self._deck
        # python-pptx leaves the master of the notes out of the presentation's own list.
        for key, relation in deck.part.rels.items():
            if relation.reltype == RELATIONSHIP_TYPE.NOTES_MASTER:
                entry = f'<p:notesMasterIdLst {nsdecls("p", "r")}><p:notesMasterId r:id="{key}"/></p:notesMasterIdLst>'
                deck.element.sldMasterIdLst.addnext(parse_xml(entry))
        with path.open("wb") as file:
            deck.save(file)


def _describe(shape: Any, name: str, description: str) -> None:
    shape.name = name
    shape.element.nvPicPr.cNvPr.set("descr", description)
