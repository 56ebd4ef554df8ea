"""IVR7 and IVR8, as binary, text format or JSON.

All three encodings are read into, and written from, one *tree*: dicts by the schema's field names, with lists for
repeated fields, enums by name, and numbers in float64. Protobuf's own text and JSON parsers are not used, because
they would cut numbers to 32 bits, refuse unquoted ids, and stop at the first fault.
"""
