from boxwood.propagators.slicing import slice_of as slice_of
