from boxwood.kernel.probe import open_probe as open_probe
