"""Calls each study's own code to make its tables and prose, and puts the pages together."""
