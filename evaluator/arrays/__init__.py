"""A model as flat arrays: ids interned, and attributes resolved once for each distinct kind of vehicle."""
