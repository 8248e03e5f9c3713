"""A scene over the seconds of its movie: playback, edits to the keyframes, and the automatic director."""
