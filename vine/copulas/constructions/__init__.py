"""Families made from other families: transformed, distorted, rotated and mixed."""
