"""Positive controls that several studies share: easy problems that a method must solve."""
