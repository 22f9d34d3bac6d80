"""The design checks: what all members share, and a package for each kind."""
