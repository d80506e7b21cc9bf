"""Rules, facts, proofs and operations. Pure: it reads statements through a protocol and writes nothing."""
