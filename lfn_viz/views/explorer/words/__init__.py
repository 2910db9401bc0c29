"""A frame in words: its caption, its outcome, its question and its tables."""
