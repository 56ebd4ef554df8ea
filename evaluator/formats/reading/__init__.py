"""From bytes to text, JSON, numbers and tables. Nothing here knows routing."""
