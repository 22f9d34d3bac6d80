"""The checks of ACI 440.2R-17."""
