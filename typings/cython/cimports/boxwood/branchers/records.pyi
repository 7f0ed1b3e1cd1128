from typing import NamedTuple

class Edge(NamedTuple):
    first: float
    second: int
