"""Vines as graphs: trees, matrices and counting. No probability here."""
