"""Spreadsheets: from a CSV or XLSX file to a table, and through a mapping to triples."""
