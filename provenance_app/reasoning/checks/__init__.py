"""What inference cannot repair: violations of the schema, and the other problems that a curator should see."""
