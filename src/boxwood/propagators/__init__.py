"""The filtering algorithms."""
