"""The document that the user authors, as frozen values."""
