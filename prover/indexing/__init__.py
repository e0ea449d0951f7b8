"""Term and clause indexes."""
