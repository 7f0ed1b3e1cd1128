"""Variables, arrays of them, and views."""
