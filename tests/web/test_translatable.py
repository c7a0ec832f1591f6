"""Every visible string can reach a translator."""

import re

import pytest
from bs4 import BeautifulSoup
from jinja2 import Environment, nodes

from tests.support.processes import ROOT
from tools.messages import interface_texts

TEMPLATES = sorted((ROOT / "web/templates").rglob("*.html"))
each_template = pytest.mark.parametrize("path", TEMPLATES, ids=lambda path: f"{path.parent.name}/{path.name}")


@pytest.fixture(scope="module")
def extracted():
    return {message.id for message in interface_texts()}


def untranslated(source):
    """Words in the markup, and phrases in Jinja's own literals, that no translation call wraps."""

    def phrases(node):
        if isinstance(node, nodes.Const) and re.match(r"['\"][A-Z][a-z]", repr(node.value)):
            yield node.value
        elif not is_translation(node):
            for child in node.iter_child_nodes():
                yield from phrases(child)

    jinja = r"(?s){% block width %}\w*|{{.*?}}|{%.*?%}|{#.*?#}"  # the width is a CSS class
    markup = BeautifulSoup(re.sub(jinja, " ", source), "html.parser")
    texts = [text for text in markup.strings if text.parent.name != "code"]  # column names are typed as is
    for name in ("alt", "title", "placeholder", "aria-label", "data-confirm"):
        texts += [tag[name] for tag in markup.select(f"[{name}]")]
    words = [word for text in texts for word in re.findall(r"[^\W\d_]+", text)]
    return [text for text in (*words, *phrases(Environment().parse(source))) if text != "Twistmark"]


def is_translation(node):
    return isinstance(node, nodes.Call) and getattr(node.node, "name", "") in ("_", "ngettext")


def test_babel_finds_every_kind_of_call_in_python(extracted):
    assert {
        "You have used all your attempts.",  # Message
        "You are signed out.",  # _
        (
            "Issued to {count} student. Now print the handouts.",
            "Issued to {count} students. Now print the handouts.",
        ),
    } <= extracted


@each_template
def test_all_of_a_templates_text_is_extracted(extracted, path):
    source = path.read_text(encoding="utf-8")
    assert untranslated(source) == []
    for call in filter(is_translation, Environment().parse(source).find_all(nodes.Call)):
        key = call.args[0].value if call.node.name == "_" else (call.args[0].value, call.args[1].value)
        assert key in extracted


def test_the_check_notices_untranslated_text():
    source = '<p title="tip">Bare {{ _("Wrapped") }} {{ input("name", "Your name") }}</p>'
    assert untranslated(source) == ["Bare", "tip", "Your name"]
