"""The quick sums and products are those of `fractions`."""

import pickle
from fractions import Fraction
from random import Random

from boxwood.expressions.rationals import rational_product, rational_sum


def test_against_fractions():
    random = Random(0)

    def draw():
        size = random.choice([2, 12, 2**31 - 1, 2**31, 2**32, 2**63, 2**70])
        top = random.choice([random.randint(-size, size), size, -size])
        bottom = random.choice([random.randint(1, size), max(1, size - 1)])
        return random.choice([top, Fraction(top, bottom)])

    for a, b in [(draw(), draw()) for _ in range(6000)]:
        for found, expected in [(rational_sum(a, b), a + b), (rational_product(a, b), a * b)]:
            assert found.as_integer_ratio() == expected.as_integer_ratio()
            assert type(found) is (int if expected.denominator == 1 else Fraction)
            assert pickle.loads(pickle.dumps(found)) == expected and hash(found) == hash(expected)
