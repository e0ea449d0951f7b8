"""The inference rules of the superposition calculus, one to a file."""
