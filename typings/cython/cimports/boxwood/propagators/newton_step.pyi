from boxwood.propagators.newton_step import newton_of as newton_of
