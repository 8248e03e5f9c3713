"""Pictures become files."""
