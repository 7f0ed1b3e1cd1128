from boxwood.expressions.rationals import fits as fits
from boxwood.expressions.rationals import is_short as is_short
