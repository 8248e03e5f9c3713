"""The product beside its peers and its limits, measured in one run: `python -m benchmarks`."""
