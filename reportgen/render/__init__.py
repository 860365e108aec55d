"""From results to documents. Nothing here knows a lab by name."""
