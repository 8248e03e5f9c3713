"""Words and maths as outlines, the same on every system."""
