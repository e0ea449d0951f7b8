"""The combination methods of the papers, one to a file, and what they have in common."""
