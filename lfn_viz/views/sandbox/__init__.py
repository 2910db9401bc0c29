"""Interpolation points to move by hand: `sandbox`."""
