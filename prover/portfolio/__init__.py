"""Chooses methods, supervises their processes and enforces the limits."""
