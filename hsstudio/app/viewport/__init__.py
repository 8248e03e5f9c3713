"""The stage on a screen: in the window or the presenter, with the mouse and the drawing tools."""
