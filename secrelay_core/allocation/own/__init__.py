"""Methods that users write as functions: calling them, checking their answers, and moving them about."""
