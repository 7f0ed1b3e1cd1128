"""Expressions and formulas, their normal form, and the tapes that evaluate them."""
