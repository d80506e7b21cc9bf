"""The jobs that build a closure in parts, and patch it after commits."""

from dataclasses import asdict
from uuid import UUID, uuid4

from django.utils import timezone

from ..models import Closure, ClosurePart, ClosurePatch, Job, KnowledgeBase
from ..models.jobs import JobState
from ..models.journal import JOURNAL
from ..models.knowledge import snapshots
from ..models.notation import Json
from ..reasoning.closure.counts import Counts
from ..reasoning.closure.matrices import close
from ..reasoning.closure.parts import PART_SIZE, Part, split, table_of
from ..reasoning.closure.patch import Patch, patch
from ..reasoning.difference import TooLarge
from ..reasoning.facts import Facts
from ..reasoning.policies import Policy
from ..vocabulary.refusal import Refusal
from .closure import remove, summary
from .running import Run

PART = "closure-part"
_LARGEST_PATCH = 100_000
_MOST_PATCHED = 500_000
"""Past these many facts, in one step or in all, building again is cheaper than patching."""


def update(run: Run) -> Json:
    policy = Policy(run.arguments["policy"])
    while closure := Closure.objects.filter(policy=policy).first():
        head = JOURNAL.head().number
        if closure.revision >= head:
            return summary(policy, closure.revision, closure.counts, closure.size)
        change = None if run.job.parts.exists() else _patch(closure, head)
        if change is None:
            return build(run)
        with run.writing():
            Closure.objects.filter(pk=closure.pk).update(
                revision=head,
                tallies=asdict(closure.counts.plus(change.counts)),
                patched=closure.patched + len(change.dropped) + len(change.taken),
            )
            sides = {"dropped": sorted(change.dropped), "taken": sorted(change.taken)}
            ClosurePatch.objects.create(build=closure.build, start=closure.revision, end=head, **sides)
    raise Refusal("This closure has been dropped, so there is nothing to update.")


def _patch(closure: Closure, head: int) -> Patch | None:
    changed = sum(entry.size for entry in JOURNAL.entries(closure.revision, head))
    if changed > _LARGEST_PATCH // 4 or closure.patched > _MOST_PATCHED:
        return None
    before = KnowledgeBase.at(closure.revision).facts.statements
    try:
        facts = Facts(before, policy=Policy(closure.policy), most=_LARGEST_PATCH)
        return patch(facts, snapshots().between(closure.revision, head))
    except TooLarge:
        return None


def build(run: Run) -> Json:
    """Splits the work, and when it is run again after its parts, puts their results in place."""
    policy, parts = Policy(run.arguments["policy"]), list(run.job.parts.all())
    if parts:
        if errors := [part.error or part.get_state_display() for part in parts if part.state != JobState.DONE]:
            raise Refusal(f"A part of the closure ended without a result: {errors[0]}")
        return _put_in_place(run, parts[0].arguments, [part.result for part in parts])
    run.report(0.02, "Reading the statements")
    base = KnowledgeBase.latest()
    table = table_of(snapshots().triples(base.snapshot))
    common = {**run.arguments, "revision": base.revision, "build": str(uuid4())}
    run.report(0.2, f"Inferring from {len(table):,} explicit facts")
    pieces = split(table, Facts(base.facts.statements, policy=policy).schema)
    if len(table) <= PART_SIZE:
        return _put_in_place(run, common, [_close(run, next(pieces), {**common, "number": 0})])
    numbered = []
    for number, piece in enumerate(pieces):
        data = piece.to_bytes()
        with run.writing():
            run.job.put(f"part {number}", [data])
        numbered.append({**common, "number": number})
    return run.wait_for(PART, numbered)


def build_part(run: Run) -> Json:
    parent = Job.objects.get(pk=run.job.parent_id or 0)
    return _close(run, Part.from_bytes(parent.get(f"part {run.arguments['number']}")), run.arguments)


def _close(run: Run, part: Part, arguments: Json) -> Json:
    policy = Policy(arguments["policy"])
    schema = Facts(KnowledgeBase.at(arguments["revision"]).facts.statements, policy=policy).schema
    inferred, counts = close(part, schema, policy)
    run.report(0.7, f"Packing {len(inferred):,} inferred facts")
    data = inferred.to_bytes()
    if arguments["store"]:
        with run.writing():
            place = {"build": UUID(arguments["build"]), "number": arguments["number"]}
            ClosurePart.objects.update_or_create(**place, defaults={"data": data})
    return {"counts": asdict(counts), "size": len(data)}


def _put_in_place(run: Run, arguments: Json, results: list[Json]) -> Json:
    policy, revision, counts = Policy(arguments["policy"]), arguments["revision"], Counts()
    for result in results:
        counts = counts.plus(Counts(**result["counts"]))
    size = sum(result["size"] for result in results)
    answer = summary(policy, revision, counts, size)
    with run.writing():
        run.job.files.all().delete()
        if arguments["store"]:
            chosen_at = Closure.objects.filter(policy=policy).values_list("chosen_at", flat=True).first()
            remove(policy)
            run.job.refresh_from_db(fields=["arguments"])  # An admin may have chosen it since it began.
            Closure.objects.create(
                policy=policy,
                build=UUID(arguments["build"]),
                built_at=revision,
                revision=revision,
                tallies=asdict(counts),
                size=size,
                part_count=len(results),
                chosen_at=timezone.now() if run.job.arguments["chosen"] else chosen_at,
            )
        run.finish(answer)
    return answer
