"""The Study that holds a visitor's work."""
