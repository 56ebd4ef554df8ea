"""A model ready to judge schedules: encoding them, running the kernel, and checking their claims."""
