"""From source text to typed formulas, and from formulas to clauses."""
