from boxwood.expressions.tape import target_of as target_of
