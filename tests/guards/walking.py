"""A knowledge base with marked text wherever people can write, and a walk through every link and form."""

import os
from collections import Counter, deque
from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode, urljoin, urlsplit

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.urls import resolve
from lxml import html

from provenance_app.actions import review
from provenance_app.actions.propose import propose
from provenance_app.actions.shapes import add_shapes
from provenance_app.actions.upload import upload
from provenance_app.models import Job, User
from provenance_app.vocabulary.attribution import SOURCE_DETAILS, STATEMENT_DETAILS, statement_iri
from provenance_app.vocabulary.sources import source_iri
from provenance_app.vocabulary.terms import literal
from tests.api.test_routes import ROWS
from tests.knowledge import op
from tests.shorthand import term, triple

THOROUGH = bool(os.environ.get("PROVENANCE_TEST_THOROUGH"))
SCRIPT_IRI = "javascript:planted('&lt;')"


def marked(where):
    """It would be a formula in a sheet, end an attribute or a string, open an element, and fill in a template."""
    return f"=planted-{where}\"' planted=1 ><planted>{{{{7}}}}%s{{0}}\\"


def plant(kb, admin, run_jobs):
    """The addresses to start from."""
    text = {name: literal(marked(name) + "</textarea></title>\r\nPlanted: 1") for name in ("label", "note", "schema")}
    label, source = f"rdfs:label {text['label']}", marked("source")
    kb.turtle(
        f"""
        :campaign a crm:E7_Activity; {label}; crm:P9_consists_of :scan; crm:P14_carried_out_by :lab;
            crm:P4_has_time-span :span; crm:P7_took_place_at :place; crm:P3_has_note {text["note"]} .
        :scan a crm:E12_Production; {label}; crm:P16_used_specific_object :scanner, <{SCRIPT_IRI}>;
            crm:P108_has_produced :vase; crm:P14_carried_out_by :lab; :own {text["note"]}^^<{SCRIPT_IRI}> .
        :span a crm:E52_Time-Span; {label}; crm:P82a_begin_of_the_begin {text["note"]}^^xsd:date .
        :vase a crm:E22_Human-Made_Object, :Kind; {label}; crm:P2_has_type :type; :link <{SCRIPT_IRI}>;
            rdfs:seeAlso <{SCRIPT_IRI}>; crm:P138i_has_representation <javascript:planted.jpg> .
        <{SCRIPT_IRI}> a crm:E22_Human-Made_Object; {label}; <{SCRIPT_IRI}> :vase .
        :lab a crm:E74_Group, crm:E53_Place; {label} . :place a crm:E53_Place; {label} . :type {label} .
        :scanner a crm:E22_Human-Made_Object; {label}; crm:P46_is_composed_of :lens .
        :Kind rdfs:subClassOf crm:E22_Human-Made_Object; rdfs:label {text["schema"]}; rdfs:comment {text["note"]} .
        :link rdfs:domain :Kind; rdfs:range :Kind; rdfs:label {text["schema"]} .
        """,
        source=source,
    )
    fact = triple("campaign P9 scan")
    said = [(source_iri(source), SOURCE_DETAILS), (statement_iri(fact), STATEMENT_DETAILS)]
    kb.commit(
        *(op("add", f"{about} {p} {literal(marked(name))}") for about, some in said for name, p in some.items()),
        op("unstate", "scan P16 scanner"),
        {"op": "add_rule", "rule": "Own", "carried": term("link"), "along": term("P46")},
    )
    # No form takes such a name. It is here so that the pages do not depend on that.
    author = User.objects.create_user(marked("user"), role="curator", email="author@example.org")
    operations = [op("contract", "scan P14 lab"), op("add", f"vase P3 {text['note']}")]
    draft, submitted = (propose(u, kb.base, marked("title"), marked("reason"), operations)[0] for u in (admin, author))
    review.submit(author, submitted, marked("submission"))
    review.comment(admin, submitted, marked("comment") + "\r\nPlanted: 1")
    shapes = f"""@prefix sh: <http://www.w3.org/ns/shacl#> . <urn:shape> a sh:NodeShape; sh:targetClass <{term("E22")}>;
        sh:property [sh:path <{term("P1")}>; sh:minCount 1; sh:message {literal(marked("shape"))}] ."""
    add_shapes(admin, SimpleUploadedFile(marked("shapes")[:-1] + ".ttl", shapes.encode()))
    cell = '"' + marked("cell").replace('"', '""') + '"'
    files = {"csv": f"activity,{cell}\n{cell},{cell}\n", "nt": f"<urn:a> <urn:b> {text['note']} .", "ttl": cell}
    uploads = [
        upload(admin, [SimpleUploadedFile(f"{marked('upload')[:-1]}.{kind}", content.encode())])
        for kind, content in files.items()
    ]
    run_jobs()
    parts = {"draft": draft.pk, "submitted": submitted.pk, "user": author.pk, "upload": uploads[0].pk}
    parts |= {"job": Job.objects.earliest("pk").pk, "fact": urlencode(dict(zip("spo", fact, strict=True)))}
    pages = [path for _, _, how, path in ROWS if how == "GET" and not path.startswith(("/api/", "/sparql", "/health"))]
    entities = [urlencode({"iri": one}) for one in (term("vase"), SCRIPT_IRI, term("campaign"))]
    return [
        *(f"/import/{one.pk}/" for one in uploads),
        "/query/?" + urlencode({"query": "SELECT * { ?s ?p ?o }", "infer": "false"}),
        "/search/?" + urlencode({"by_actor": term("lab"), "q": "planted"}),
        "/find/?q=planted",
        *(f"/schema/term/?{urlencode({'iri': term(one)})}" for one in ("Kind", "link")),
        *(
            path.replace("name=test", urlencode({"name": source})).format(entity=entity, **parts)
            for entity in entities
            for path in pages
        ),
    ]


class Visit(NamedTuple):
    method: str
    path: str
    query: tuple = ()
    form: tuple = ()

    @classmethod
    def of(cls, address, method="get", form=()):
        parts = urlsplit(address)
        if method == "get" and form:
            return cls(method, parts.path, tuple(form))
        return cls(method, parts.path, tuple(parse_qsl(parts.query, keep_blank_values=True)), tuple(form))

    @property
    def address(self):
        return f"{self.path}?{urlencode(self.query)}"

    @property
    def kind(self):
        steps = ("do", "step", "then", "download", "kind")
        names = frozenset((name, value if name in steps else "") for name, value in self.query + self.form)
        return self.method, resolve(self.path).route, names

    def send(self, client):
        """The response and its content. What a form changes is rolled back."""
        if self.method == "get":
            response = client.get(self.address)
        else:
            with transaction.atomic():
                response = client.post(self.address, urlencode(self.form), "application/x-www-form-urlencoded")
                transaction.set_rollback(True)
        return response, response.getvalue()


def walk(client, starts, each):
    """Yields the visit, response, content and parsed page, for up to `each` requests of every kind."""
    todo, seen, kinds = deque(map(Visit.of, starts)), set(), Counter()
    given = set(todo)
    while todo:
        visit = todo.popleft()
        if visit in seen or visit.path.startswith(("/static/", "/logout/", "/api/")):
            continue
        seen.add(visit)
        kinds[visit.kind] += 1
        if kinds[visit.kind] > each and visit not in given:
            continue
        response, content = visit.send(client)
        page = html.fromstring(content.decode()) if content.strip() and "html" in response["Content-Type"] else None
        yield visit, response, content, page
        if page is not None and not {"revision", "change"} & dict(visit.query).keys():
            todo.extend(_onward(visit, page))


def _onward(visit, page):
    for link in page.xpath("//@href | //@hx-get"):
        if link.startswith(("/", "?")):
            yield Visit.of(urljoin(visit.address, link))
    for form in page.forms:
        fields = {}
        for field in form.xpath(".//input[@name] | .//textarea[@name] | .//select[@name]"):
            kind = field.get("type", "text")
            if field.tag == "select":
                fields[field.name] = field.value or next(filter(None, field.value_options), "")
            elif kind in ("radio", "checkbox"):
                fields.setdefault(field.name, field.get("value", "on"))
            elif kind not in ("file", "password") and field.name != "csrfmiddlewaretoken":
                is_free = kind in ("text", "search") and field.name not in (
                    "language",
                    "when",
                    "date",
                    "since",
                    "until",
                )
                fields[field.name] = field.value or (marked("typed") if is_free else "")
        for button in form.xpath(".//button") or [form]:
            own = {button.get("name"): button.get("value", "")} if button.get("name") else {}
            address = urljoin(visit.address, button.get("formaction") or form.get("action") or "")
            yield Visit.of(address, button.get("formmethod", form.method).lower(), (fields | own).items())
