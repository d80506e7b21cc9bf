"""One module for each thing a person does. Every write starts here, with a check of permission."""
