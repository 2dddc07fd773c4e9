"""The experiments of the Lab page: what its settings mean, and what they give."""
