"""What a propagator reports, what wakes it and what it costs. The values are in status.pxd."""
