"""HS Studio."""
