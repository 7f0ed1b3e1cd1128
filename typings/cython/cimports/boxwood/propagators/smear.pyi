from boxwood.propagators.smear import smear_of as smear_of
