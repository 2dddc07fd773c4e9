"""Models to and from pyvinecopulib and R VineCopula."""
