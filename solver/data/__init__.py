"""Initial data, and the integrals that give its energy."""
