"""Shostak theories: a canonizer and a solver for each, and the solved form that they maintain."""
