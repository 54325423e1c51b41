//! Shortest, most reliable and most profitable routes through one place for each stop
