"""Ways to look at what a reader made."""

from fractions import Fraction

import pytest

import boxwood as bw
from boxwood.formats.reader import ModelError, parse


def minibex(constraints, variables="x;", before=""):
    return parse(f"{before}\nVariables {variables}\nConstraints\n{constraints}\nend", "minibex")


def realpaver(constraints, variables="x in [-inf, inf]", before=""):
    return parse(f"{before}\nVariables {variables};\nConstraints\n{constraints};", "realpaver")


def propagated(home):
    """The domains after propagation, by name."""
    home.status()
    return {variable.name: home[variable] for variable in home.variables}


def points(home):
    """The values of a model that propagation alone solves."""
    domains = propagated(home).values()
    assert all(domain.width <= 1e-12 * max(1, domain.magnitude) for domain in domains)
    return pytest.approx([domain.midpoint for domain in domains], abs=1e-12)


def roots(home):
    result = bw.solve(home)
    assert result.complete
    return sorted(
        tuple(round(solution[variable].midpoint, 6) for variable in home.variables)
        for solution in result.solutions
    )


def encloses(interval, exact):
    return Fraction(interval.lo) <= exact <= Fraction(interval.hi)


def summary(home):
    domains = [(variable.name, home[variable]) for variable in home.variables]
    return domains, [repr(constraint) for constraint in home.constraints]


def refusal(text, format=None):
    with pytest.raises(ModelError) as caught:
        parse(text, format)
    return caught.value
