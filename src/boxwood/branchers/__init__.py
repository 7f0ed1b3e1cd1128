"""Ways to divide a space."""
