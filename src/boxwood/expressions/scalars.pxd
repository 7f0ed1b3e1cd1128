# Compiled only to spare the interpreter's overhead: every coefficient passes through here.
cpdef scalar_of(number)
cpdef plus(a, b)
cpdef times(a, b)
