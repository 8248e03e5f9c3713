"""Playback, and the controls under the stage."""
