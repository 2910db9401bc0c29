"""What makes the method safe to call: options, calls of F, safeguards, endings and the record."""
