"""Template tags and filters, available in every template."""

from django import template
from django.contrib.humanize.templatetags.humanize import intcomma
from django.template import RequestContext

from ..models import Worker

register = template.Library()
register.filter("number", intcomma)


@register.simple_tag
def workers_alive() -> int:
    return Worker.alive()


@register.simple_tag(takes_context=True)
def page_address(context: RequestContext, parameter: str, number: int) -> str:
    query = context.request.GET.copy()
    query[parameter] = str(number)
    return f"?{query.urlencode()}"
