"""Measurements of speed beside other libraries."""
