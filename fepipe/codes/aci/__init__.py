"""ACI 318 and ACI 440.2R."""
