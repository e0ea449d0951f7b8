"""A proof checker that works from the printed text, and shares no code with the search."""
