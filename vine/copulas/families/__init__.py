"""One file a family. Every family defined here is found and offered by its name."""
