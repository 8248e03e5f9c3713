"""What is computed from a scene: its solutions, the ranges of its axes, and its convergence."""
