"""Derivations, their TSTP text, and their checker."""
