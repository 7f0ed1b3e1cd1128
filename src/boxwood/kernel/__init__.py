"""Spaces, the scheduler, and the base classes of propagators and branchers."""
