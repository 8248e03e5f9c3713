"""Scenes on disk: TOML in and out, scenes embedded in exports, encodings and atomic writes."""
