"""Turning the files that users give us into pixels and text."""
