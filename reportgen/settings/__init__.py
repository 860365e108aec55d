"""What users can set: its types and limits, and reading and writing it as TOML."""
