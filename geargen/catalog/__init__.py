"""The gear database: from a table or a sweep to a folder of files with an index."""
