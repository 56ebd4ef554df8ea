"""One module per format, from a file to a model or a schedule, over one way to decode text and detect formats."""
