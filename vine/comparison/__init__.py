"""Tests and scores that set fitted models against each other and against the data."""
