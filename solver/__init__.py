"""α-dissipative solutions of the Hunter–Saxton equation."""
