"""Plans in tables: find the header, then the columns, then what each row is."""
