"""Redundancy: the rules that replace or delete a clause."""
