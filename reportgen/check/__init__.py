"""Comparing a student's tables and pictures with ours, and naming the cause of a difference."""
