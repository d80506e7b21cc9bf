import pytest

from provenance_app.actions.export import export
from provenance_app.actions.import_files import import_files
from provenance_app.models import Revision
from provenance_app.models.notation import write_triple
from provenance_app.vocabulary.refusal import Forbidden, Refusal
from provenance_app.vocabulary.terms import Triple
from tests.knowledge import op
from tests.shorthand import term


def test_a_blank_node_imported_twice_is_one_and_can_be_edited_and_removed(kb):
    text = ':scan crm:P4_has_time-span [ crm:P82_at_some_time_within "2019" ] .'
    kb.turtle(text)
    assert kb.turtle(text).revision is None
    (span,) = kb.base.facts.objects(term("scan"), term("P4"))

    old, new = (write_triple(Triple(span, term("P82"), year)) for year in ('"2019"', '"2020"'))
    kb.commit({"op": "replace", "statement": old, "with": new})
    assert kb.base.names.when(term("scan")) == "2020"
    assert kb.turtle(text).revision is None, "importing the same file again must not undo the edit"
    kb.commit({"op": "delete_entity", "entity": span})
    assert kb.stated() == []


def test_the_same_file_does_not_bring_back_what_curators_removed(kb):
    text = ":scan crm:P14_carried_out_by :lab, :studio ."
    kb.turtle(text)
    kb.commit(op("unstate", "scan P14 lab"))
    assert kb.turtle(text).revision is None
    assert kb.turtle(text, replace=True).revision is None
    assert kb.turtle(text, replace=True, restore_removed=True).revision.added == 1


def test_a_source_that_was_emptied_can_be_filled_again(kb):
    text = ":scan crm:P14_carried_out_by :lab ."
    kb.turtle(text)
    kb.commit(op("unstate", "scan P14 lab"))
    assert kb.turtle(":scan crm:P14_carried_out_by :studio .").revision.added == 1


def test_rules_fire_across_dialects_and_the_report_names_them(kb):
    result = kb.turtle("""
        :campaign <http://erlangen-crm.org/current/P14_carried_out_by> :lab ; crm:P9_consists_of :scan .
        :bowl a crm:E22_Man-Made_Object . :cup a crm:E22_Human-Made_Object .
    """)
    assert kb.holds("scan P14 lab")
    assert kb.base.facts.members(term("E22")) == {term("bowl"), term("cup")}
    assert "Erlangen" in " ".join(result.report["dialects"])


def test_numbers_are_exported_as_written(kb):
    text = ':bowl crm:P90_has_value "12.50"^^xsd:decimal, "12.5"^^xsd:decimal, "007"^^xsd:int .'
    kb.turtle(text)
    assert kb.turtle(text, replace=True).revision is None
    written = b"".join(export(kb.base, "nt")).decode()
    assert all(value in written for value in ('"12.50"', '"12.5"', '"007"', "#int>"))


def test_refusals_write_nothing(kb, curator):
    with pytest.raises(Refusal, match="reserved"):
        kb.load("scan P14 lab", source="Curators")
    with pytest.raises(Refusal, match="name"):
        kb.load("scan P14 lab", source="not text \udcff")
    with pytest.raises(Refusal, match="name"):
        kb.load("scan P14 lab", source="long" * 1000)
    with pytest.raises(Forbidden):
        import_files(curator, [kb.folder / "loaded.nt"])
    assert not Revision.objects.exists()


def test_the_demo_goes_only_into_an_empty_knowledge_base(kb):
    assert kb.demo()
    assert not kb.demo()
    assert list(kb.base.facts.statements.tally.sources) == ["Demo"]
