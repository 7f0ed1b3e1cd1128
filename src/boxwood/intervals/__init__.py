"""Outward-rounded intervals and boxes, and the elementary functions on them."""
