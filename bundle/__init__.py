"""Builds the download that needs no Python: `python3 run.py bundle`."""
