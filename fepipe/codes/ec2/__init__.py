"""EN 1992-1-1 (2004) and EN 1990, with their recommended values."""
