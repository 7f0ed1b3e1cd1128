"""A test harness for propagators, the built-in ones and yours."""

from boxwood.testing.harness import check_propagator

__all__ = ["check_propagator"]
