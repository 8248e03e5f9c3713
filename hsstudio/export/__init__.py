"""Writing movies, pictures and numbers to files."""
