"""Words and maths as outlines, the same on every system.

The stage's own labels are rows of glyphs (`labels.py`). A user's title, caption or note is split into tokens
(`markup.py`), set as words (`words.py`), and broken into lines (`paragraph.py`); `captions.py` joins these steps.
Only ziamath lays out formulas (`latex.py`). Everything ends as `Glyphs`, which paint themselves.
"""
