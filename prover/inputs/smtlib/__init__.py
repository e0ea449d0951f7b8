"""SMT-LIB 2: from text to sorted expressions, from those to typed formulas, and models back."""
