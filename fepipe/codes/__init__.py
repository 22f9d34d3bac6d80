"""The formulas, limits and clauses of the design codes, for `calc` and `check` alike. They know no member."""
