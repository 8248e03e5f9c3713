"""Keeps a saved scene on the same events, although the rules that mark and number breakings may have changed.

A scene's file records what its names meant (`records`). For older formats, the rules of the releases that wrote them
give the same records (`old_rules`). Opening then rewrites each name that means something else today (`translation`).
"""
