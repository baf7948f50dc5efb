"""Each suite is a function that takes the settings and yields its measurements."""
