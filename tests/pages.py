"""Reading pages and pressing their buttons without a browser."""

import html
import re
from html.parser import HTMLParser
from urllib.parse import urlencode

from tests.shorthand import term, triple


def entity_page(word, route="/entity/", **query):
    return f"{route}?{urlencode({'iri': term(word), **query})}"


def fact_page(text, route="/fact/", **query):
    return f"{route}?{urlencode({**dict(zip('spo', triple(text), strict=True)), **query})}"


def text_of(response):
    """What a sighted reader sees, on one line."""
    page = re.sub(r'<span class="unseen">.*?</span>|<head>.*?</head>', "", response.content.decode(), flags=re.S)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", page)).split())


def links(response):
    return [html.unescape(href) for href in re.findall(r'href="(/[^"]*)"', response.content.decode())]


class _Forms(HTMLParser):
    def __init__(self):
        super().__init__()
        self.buttons = {}
        self._action = self._fields = self._button = None

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "form":
            self._action, self._fields = attrs.get("action"), {}
        elif tag == "input" and attrs.get("type") == "hidden":
            self._fields[attrs["name"]] = attrs.get("value", "")
        elif tag == "button":
            self._button = attrs

    def handle_data(self, data):
        if self._button is not None:
            own = {self._button["name"]: self._button.get("value", "")} if "name" in self._button else {}
            action = self._button.get("formaction", self._action)
            self.buttons.setdefault(data.strip(), (action, {**self._fields, **own}))
            self._button = None


def buttons(response):
    parser = _Forms()
    parser.feed(response.content.decode())
    return parser.buttons


def press(client, response, label, **typed):
    """Sends the form of the first button with this text, and follows where it leads."""
    action, fields = buttons(response)[label]
    here = f"{response.request['PATH_INFO']}?{response.request.get('QUERY_STRING', '')}"
    return client.post(action or here, {**fields, **typed}, follow=True)
