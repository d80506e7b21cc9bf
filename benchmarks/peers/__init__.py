"""The systems that a user might pick instead."""
