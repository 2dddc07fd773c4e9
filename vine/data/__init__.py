"""Table readers, and the Dataset they give."""
