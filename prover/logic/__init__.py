"""Symbols, terms, formulas, clauses, unification and orderings."""
