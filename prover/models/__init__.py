"""Finite models of many-sorted clauses, found by a SAT solver in the manner of MACE."""
