"""All that the command prints: messages, progress, tables and trees."""
