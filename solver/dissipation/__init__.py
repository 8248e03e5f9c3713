"""Where the cells collapse, and how much energy each one loses."""
