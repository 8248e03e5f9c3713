"""Scenes on disk: TOML in and out, scenes embedded in exports, and atomic writes."""
