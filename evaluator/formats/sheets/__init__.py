"""What people keep in tables: CSV, workbooks and DataFrames."""
