"""Multivariate copulas, all behind one protocol."""
