"""Rank statistics of a sample: tau, rho, chi- and K-plots, tails."""
