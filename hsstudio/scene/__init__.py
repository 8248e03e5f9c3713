"""What the user authors, as frozen values, and the files that hold it. No Qt."""
