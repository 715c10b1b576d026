"""Everything that the robot remembers, in SQLite."""
