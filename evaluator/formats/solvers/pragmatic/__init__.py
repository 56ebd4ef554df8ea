"""The pragmatic format: the JSON of the solver reinterpretcat/vrp."""
