"""Small controls, and the window's style."""
