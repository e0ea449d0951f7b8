"""One decision procedure for each theory, behind one protocol."""
