# Compiled only to spare the interpreter's overhead: each propagator's variables pass through here.
from boxwood.expressions.nesting cimport flattened
