"""What users would run instead. Each module is imported only in a process of its own."""
