"""Finding the known name that a misspelt one was meant to be."""

import difflib
from collections.abc import Collection

_LEAST_LIKENESS = 0.65  # "cos" is this much like "cosine", but "table" is not like "label"


def advice_on(name: str, known: Collection[str], plural: str) -> str:
    """Return a sentence that suggests the known name that is near this one, or else lists them, as "The keys are …"."""
    by_lower_case = {other.lower(): other for other in known}
    matches = difflib.get_close_matches(name.lower(), by_lower_case, n=1, cutoff=_LEAST_LIKENESS)
    return f"Did you mean {by_lower_case[matches[0]]!r}?" if matches else f"The {plural} are {', '.join(known)}."
