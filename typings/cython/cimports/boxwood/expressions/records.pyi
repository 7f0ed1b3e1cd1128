from dataclasses import dataclass

@dataclass
class Short:
    top: int
    bottom: int
