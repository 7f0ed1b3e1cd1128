from cpython.object cimport PyTypeObject

cdef extern from "Python.h":
    object PyType_GenericAlloc(PyTypeObject* kind, Py_ssize_t items)

# An instance of a class in Python whose slots are still to be set: `object.__new__`, but quicker.
cdef inline object blank_instance(kind):
    return PyType_GenericAlloc(<PyTypeObject*>kind, 0)
