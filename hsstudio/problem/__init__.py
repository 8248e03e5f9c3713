"""What the solver is asked, as frozen values, and how it is asked."""
