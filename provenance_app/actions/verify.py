"""Verify: the journal, this machine's snapshot and the stored closures, held against each other."""

import hashlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict
from zlib import error as ZlibError

from ..models import Closure, KnowledgeBase, Revision
from ..models.journal import FORMAT, JOURNAL
from ..reasoning.closure.counts import Counts
from ..reasoning.closure.matrices import closure_in_parts
from ..reasoning.facts import Facts
from ..reasoning.policies import Policy
from ..reasoning.statements import every_statement
from ..store.checkpoint import Damaged
from ..store.journal import Mark
from ..vocabulary.refusal import Unavailable
from ..vocabulary.tally import Tally
from ..vocabulary.terms import n_quad

Report = Callable[[str], None]


def verify(report: Report = lambda note: None) -> Iterator[str]:
    """What is wrong. Sets are compared by the sums of their members' hashes, so memory does not grow with them."""
    head = JOURNAL.head()
    faults, total = _check_journal(head, report)
    if faults:
        yield from faults
        return
    report("Checking the snapshot")
    yield from _snapshot_faults(head.number, total)
    for closure in Closure.objects.all():
        report(f"Checking the {closure.policy} closure")
        yield from _closure_faults(closure)


def journal_faults(report: Report) -> Iterator[str]:
    return iter(_check_journal(JOURNAL.head(), report)[0])


def _check_journal(head: Mark, report: Report) -> tuple[list[str], int]:
    """What is wrong, and the sum of the hashes of the statements that stand."""
    previous, total, faults = "", 0, list[str]()
    for number in range(1, head.number + 1):
        report(f"Checking revision {number} of {head.number}")
        revision = Revision.objects.filter(number=number).first()
        if revision is None:
            faults.append(f"Revision {number} is missing from the journal.")
            break
        difference, fault = _read(revision)
        if revision.digest != revision.digest_after(previous):
            fault = fault or "its hash does not follow from the revision before it"
        faults += [f"Revision {number} is damaged: {fault}."] if fault else []
        previous, total = revision.digest, total + difference
    return faults, total


def _sum(lines: Iterable[str]) -> int:
    return sum(int.from_bytes(hashlib.blake2b(line.encode(), digest_size=16).digest()) for line in lines)


def _read(revision: Revision) -> tuple[int, str]:
    if revision.format > FORMAT:
        return 0, f"it is in format {revision.format}, which needs a later version of this program"
    content, tally, difference, counts = hashlib.sha256(), Tally(), 0, [0, 0]
    try:
        for chunk in JOURNAL.chunks(revision.number):
            content.update(chunk.signed_text)
            statements, sign = frozenset(chunk.statements()), 1 if chunk.added else -1
            tally = tally.plus(Tally.count(statements), sign)
            difference += sign * _sum(map(n_quad, statements))
            counts[chunk.added] += len(statements)
    except (ZlibError, ValueError, IndexError):
        return 0, "its statements cannot be read"
    if content.hexdigest() != revision.content:
        return 0, "its statements are not those that were committed"
    if asdict(tally) != revision.tally or counts != [revision.removed, revision.added]:
        return 0, "its counts are not those of its statements"
    return difference, ""


def _snapshot_faults(revision: int, expected: int) -> Iterator[str]:
    base = KnowledgeBase.at(revision)
    try:
        if _sum(map(n_quad, every_statement(base.facts.statements))) == expected:
            return
    except Damaged:
        pass
    if base.snapshot.checkpoint:
        base.snapshot.checkpoint.discard()
    yield "This machine's snapshot differed from the journal. It was discarded, and is rebuilt when next needed."


def _closure_faults(closure: Closure) -> Iterator[str]:
    facts = Facts(KnowledgeBase.at(closure.revision).facts.statements, policy=Policy(closure.policy))
    fresh, counts = 0, Counts()
    for table, more in closure_in_parts(facts):
        fresh, counts = fresh + _sum(map(" ".join, table)), counts.plus(more)
    try:
        is_right = counts == closure.counts and fresh == _sum(map(" ".join, closure.inferred()))
    except Unavailable:  # Rebuilt or dropped meanwhile, unless it is still there and lacks a part.
        is_right = not Closure.objects.filter(build=closure.build).exists()
    except (ZlibError, ValueError):
        is_right = False
    if not is_right:
        yield f"The stored {closure.policy} closure differs from a fresh one. Drop it and build it again."
