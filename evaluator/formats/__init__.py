"""The registry, and a folder for each family of formats: from a file or object to a model, schedule or matrix."""
