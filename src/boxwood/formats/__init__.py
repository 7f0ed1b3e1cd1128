"""Files: the readers of models, and saved results."""
