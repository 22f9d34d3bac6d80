"""The design checks of beams."""
