"""All the facts at once, by sparse matrices over integer ids, from the same schema and rules as on-demand reasoning."""
