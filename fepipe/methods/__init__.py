"""Research formulas, as pure functions: a module for each publication."""
