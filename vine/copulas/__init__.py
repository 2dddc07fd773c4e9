"""Pair copulas: families, rotation and estimation."""
