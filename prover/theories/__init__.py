"""Partition by theory, purification, recognition and compatibility."""
