"""A model ready to judge schedules: encoding them, and gathering their scores and reports."""
