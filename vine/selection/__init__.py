"""Recipes: how to get a model from a sample."""
