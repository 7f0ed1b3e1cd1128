"""From a model to its proved solutions."""
