"""Draws a small graph for `parts/drawing.html`, knowing nothing of the knowledge base.

The hierarchy is an indented outline and what is attached to it stands in a column to its right, so a drawing
grows downwards and stays narrow. No edge crosses a node and no label touches another. Positions depend only on
the nodes, their order, and the edges' ends, wording and `structural`: never on `status` or `inferred`.
"""

from .graph import Edge, Node
from .picture import Drawing, draw

__all__ = ["Drawing", "Edge", "Node", "draw"]
