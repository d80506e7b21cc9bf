from django.db import models
from rdflib import Graph

from ..reasoning.checks.shapes import shapes_graph
from ..vocabulary.terms import Triple
from .fields import JSONText
from .users import User


class Shapes(models.Model):
    """A file of SHACL shapes that an admin has uploaded."""

    name = models.CharField(max_length=200, unique=True)
    triples = JSONText()
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def graph(cls) -> Graph:
        return shapes_graph(Triple(*t) for triples in cls.objects.values_list("triples", flat=True) for t in triples)
