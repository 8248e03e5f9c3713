"""A scene and its solution become a picture."""
