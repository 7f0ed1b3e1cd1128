from boxwood.expressions.rationals import fits as fits
from boxwood.expressions.rationals import short_terms_of as short_terms_of
