# Compiled only to spare the interpreter's overhead: nearly all that use a relation ask for its tape.
