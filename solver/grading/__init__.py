"""A grid that meets an accuracy: where its nodes go, and how large the error on it is."""
