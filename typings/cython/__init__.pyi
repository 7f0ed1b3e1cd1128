import builtins
from typing import Any, Generic, TypeAlias, TypeVar

_T = TypeVar("_T")

class pointer(Generic[_T]):
    def __getitem__(self, index: builtins.int) -> _T: ...
    def __setitem__(self, index: builtins.int, value: _T) -> None: ...
    def __add__(self, offset: builtins.int) -> pointer[_T]: ...
    def __getattr__(self, name: str) -> Any: ...

bint: TypeAlias = bool
char: TypeAlias = builtins.int
int: TypeAlias = builtins.int
long: TypeAlias = builtins.int
longlong: TypeAlias = builtins.int
short: TypeAlias = builtins.int
Py_UCS4: TypeAlias = str
size_t: TypeAlias = builtins.int
double: TypeAlias = float
doublecomplex: TypeAlias = complex
Py_ssize_t: TypeAlias = builtins.int
p_char: Any
p_void: TypeAlias = Any
p_double: TypeAlias = pointer[float]
NULL: Any

def address(value: _T) -> pointer[_T]: ...
def cast(kind: type[_T], value: object) -> _T: ...
def declare(kind: type[_T], value: _T = ...) -> _T: ...
def sizeof(kind: object) -> builtins.int: ...

ulonglong = longlong
p_int = pointer[int]
