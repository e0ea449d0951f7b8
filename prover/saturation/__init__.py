"""The given-clause superposition prover."""
