"""Prints each dependency pinned to its lower bound."""

import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
print(*(requirement.partition(",")[0].replace(">=", "==") for requirement in project["dependencies"]), sep="\n")
