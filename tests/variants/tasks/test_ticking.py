"""Ticks change just their own entries, and the statement follows them."""

from dataclasses import replace

import pytest

from grader.messages import Refusal
from sheets.problem_check import check_problem
from sheets.requests import open_request_in
from sheets.statement import statement_of
from sheets.text import as_plain
from sheets.translation import LANGUAGE_NAMES, translated, use_language
from tests.support.sketches import sketched
from tests.support.tasks import SOURCES, booklet, ticked
from variants.adapting.asking import asked_of, diagrams_of, with_asked, with_steps
from variants.adapting.renaming import rename
from variants.adapting.tasks.offer import offer_for
from variants.catalogue import built_in_problem
from variants.problem_files.editing import with_points
from variants.problem_files.loading import load_problem
from variants.problem_files.rewriting import contents_of, rewritten
from variants.sampling import sample_variant

TWO_REDUNDANTS = (("A", "0", "fixed"), ("B", "b", "roller"), ("C", "2 * b", "roller"))


def changed(problem, change):
    contents = contents_of(problem.source)
    change(contents)
    return load_problem(rewritten(problem.source, contents), "")


def wording(problem):
    return " ".join(map(as_plain, statement_of(sample_variant(problem)).paragraphs))


def one_tick_away(problem):
    present, offer = asked_of(problem), offer_for(problem)
    for word in {*offer.strength, *offer.further, "reactions"} - {"initial", *offer.barred}:
        if word != "reactions" or word in present.words:
            yield replace(present, words=present.words ^ {word})
    for id, each in diagrams_of(problem).items():
        for way in {"none", "typed", "draw"}.intersection(each.ways) - {present.diagrams[id]}:
            yield replace(present, diagrams={**present.diagrams, id: way})


@pytest.mark.parametrize("kind", [*SOURCES, "sketch"])
def test_any_tick_is_read_back_and_clearing_it_gives_the_same_file(kind):
    problem = booklet(kind) if kind in SOURCES else sketched("beam", "fixed point-0, forces point-2")
    for wanted in one_tick_away(problem):
        one, notes = with_asked(problem, wanted)
        read = asked_of(one)
        assert (read.words, notes) == (wanted.words, []) and wanted.diagrams.items() <= read.diagrams.items()
        back, notes = with_asked(one, asked_of(problem))
        assert (contents_of(back.source), notes) == (contents_of(problem.source), [])
        assert list(back.givens) == list(problem.givens)


def test_the_order_of_ticks_does_not_matter():
    at_once = ticked(booklet("beam"), "round", "shear", "deflections")
    by_turns = ticked(ticked(ticked(booklet("beam"), "deflections"), "shear"), "i-beam")
    by_turns = ticked(by_turns, "round", cleared=["i-beam"])
    assert contents_of(by_turns.source) == contents_of(at_once.source)
    assert by_turns.asked_ids == at_once.asked_ids


def test_a_changed_given_outlives_its_task():
    problem = changed(
        ticked(booklet("beam"), "i-beam"), lambda x: x["givens"]["sigma_allow"].update(default=140)
    )
    problem = ticked(problem, "round", cleared=["i-beam"])
    assert problem.givens["sigma_allow"].default == 140 and not problem.tables
    problem, notes = with_asked(problem, asked_of(booklet("beam")))
    assert problem.givens["sigma_allow"].default == 140 and "“sigma_allow” stays" in str(notes[0])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda x: x["steps"]["W_min"].update(label="Mine"), "You changed “W_min”"),
        (
            lambda x: x["schemes"]["2"].update(steps={"sigma_max": {"tolerance": 5}}),
            "You changed “sigma_max”",
        ),
        (lambda x: x["steps"].update(n={"label": "n", "formula": "sigma_allow / sigma_max"}), "“n” reads"),
    ],
)
def test_an_authors_steps_are_never_dropped(change, cause):
    problem = changed(ticked(booklet("beam"), "i-beam"), change)
    steps = contents_of(ticked(problem, "deflections").source)["steps"]
    assert contents_of(problem.source)["steps"].items() <= steps.items()
    with pytest.raises(Refusal, match=cause):
        ticked(problem, cleared=["i-beam"])


def test_what_an_author_removed_or_renamed_stays_so():
    def change(contents):
        del contents["steps"]["sigma_max"]
        rename(contents, {"sigma_allow": "R"}, lambda text: {})

    problem = ticked(changed(ticked(booklet("beam"), "i-beam"), change), "deflections")
    assert "sigma_max" not in problem.asked_ids and "sigma_allow" not in problem.givens
    assert "v_C" in problem.asked_ids


def test_an_authors_names_are_used_or_left_alone():
    own = {"sigma_allow": {"unit": "MPa", "default": 12}, "tau_allow": {"unit": "m", "default": 1}}
    problem = changed(booklet("beam"), lambda x: x["givens"].update(own))
    assert "needs the name “tau_allow”" in str(offer_for(problem).barred["shear"])
    chosen = ticked(problem, "rectangle")
    assert chosen.givens["sigma_allow"].default == 12 and chosen.layouts[0].steps["width"].symbol == "b_0"
    assert ticked(chosen, cleared=["rectangle"]).givens.keys() == problem.givens.keys()


def test_an_authors_second_moment_becomes_that_of_the_chosen_section():
    givens = {"E": {"unit": "GPa", "default": 210}, "I": {"unit": "cm^4", "default": 900}}
    problem = changed(
        booklet("beam"), lambda x: x.update(givens=x["givens"] | givens, beam={"stiffness": "E * I"})
    )
    chosen = ticked(problem, "round", "deflections")
    assert "I" not in chosen.givens and chosen.layouts[0].steps["I"].formula.names == ("diameter",)
    assert contents_of(with_asked(chosen, asked_of(problem))[0].source) == contents_of(problem.source)


def test_ticks_on_a_tasks_steps_leave_with_it():
    problem = ticked(ticked(booklet("beam"), "round", "deflections"), v="draw")
    problem = with_steps(problem, ["W_x"], ["theta_C", "d_min"])
    wanted = replace(asked_of(problem), words=asked_of(booklet("beam")).words)
    assert contents_of(with_asked(problem, wanted)[0].source) == contents_of(SOURCES["beam"])


def test_points_that_were_marked_meanwhile_stay_but_are_not_asked():
    points = [{"name": "P", "at": "b / 4"}]
    problem = changed(
        ticked(booklet("beam"), "deflections"), lambda x: x["schemes"]["1"]["beam"].update(points=points)
    )
    cleared = ticked(problem, cleared=["deflections"])
    assert cleared.asked_ids == booklet("beam").asked_ids
    assert ticked(cleared, "deflections").asked_ids == problem.asked_ids


@pytest.mark.parametrize(
    ("id", "offered"),
    [
        ("supported-beam", {"deflections", "initial"}),
        ("continuous-beam", {"shear", "deflections", "initial"}),
        ("beam-deflection", {"shear"}),
        ("cantilever-beam", set()),
        ("indeterminate-frame", set()),
        ("shaft-design", set()),
        ("stepped-shaft", set()),
        ("power-shaft", set()),
        ("axial-bar", set()),
    ],
)
def test_a_built_in_problem_is_not_offered_what_it_does(id, offered):
    problem = built_in_problem(id)
    offer = offer_for(problem)
    assert {*offer.strength, *offer.further} - {*offer.barred, *asked_of(problem).words} == offered


@pytest.mark.parametrize(
    ("id", "words", "diagrams"), [("indeterminate-frame", ["coefficients"], []), ("power-shaft", [], ["phi"])]
)
def test_what_a_built_in_problem_asks_itself_is_cleared_and_brought_back(id, words, diagrams):
    problem = built_in_problem(id)
    less = ticked(problem, cleared=words, **dict.fromkeys(diagrams, "none"))
    assert set(less.asked_ids) < set(problem.asked_ids)
    assert with_asked(less, asked_of(problem))[0].asked_ids == problem.asked_ids


def test_the_statement_names_just_what_is_asked():
    problem = ticked(booklet("beam"), "i-beam", cleared=["reactions"], Q="none", M="none")
    assert "iagram" not in wording(problem) and "reactions" not in wording(problem)
    assert "Find: Mmax. Choose from the table the I-beam" in wording(problem)
    problem = with_steps(ticked(problem, Q="write", M="draw"), (), ["profile"])
    assert wording(problem).endswith(
        "Write the expression on each segment for: Q. Draw the diagrams: M. Find: Qmax, Mmax. "
        "The beam is the I-beam with the smallest section modulus that is enough. Find: Wmin, σmax."
    )


def test_each_schemes_statement_names_its_own_points():
    problem = ticked(booklet("beam"), "deflections")
    texts = [as_plain(statement_of(sample_variant(problem, n)).paragraphs[0]) for n in (1, 3)]
    assert texts[0].endswith("the deflection at C.") and texts[1].endswith("the deflection at D, K.")


def test_an_authors_statement_is_kept_and_the_tasks_follow_it():
    problem = changed(booklet("shaft"), lambda x: x.update(statement="Our shaft. Plot the torque."))
    assert wording(ticked(problem, "diameter", phi="draw")) == (
        "Our shaft. Plot the torque. Choose the smallest diameter that is strong enough; "
        "no overstress is allowed. Draw the diagrams: φ."
    )


@pytest.mark.parametrize("language", LANGUAGE_NAMES)
def test_every_structures_statement_follows_in_every_language(language):
    with use_language(language):
        for layout in (booklet(kind).layouts[0] for kind in SOURCES):
            assert open_request_in(translated(layout.statement), layout)


def test_points_change_for_a_step_that_is_the_files_own_in_some_schemes_only():
    own = {"label": "Mine", "unit": "kN", "formula": "2 * R_A", "schemes": [2]}
    problem = changed(booklet("beam"), lambda x: x.update(steps={"R_B": own}))
    layouts = load_problem(with_points(problem.source, {"R_B": 3}), "").layouts
    assert [x.steps["R_B"].points for x in layouts[:2]] == [3, 3]
    assert [x.steps["R_B"].label == "Mine" for x in layouts[:2]] == [False, True]
    assert layouts[1].steps["R_B"].formula.names == ("R_A",)


def test_a_written_diagram_goes_if_letters_leave_some_of_it_undecided():
    supports = [{"name": x, "at": at, "kind": kind} for x, at, kind in TWO_REDUNDANTS]
    beam = {"length": "a + 2 * b", "supports": supports, "forces": [{"at": "a + 2 * b", "value": "-F"}]}
    beam["distributed"] = [{"start": "0", "end": "2 * b", "from": "-q"}]
    problem = changed(booklet("beam"), lambda x: x.update(schemes={"1": {"beam": beam}}))
    problem = ticked(problem, "shear", Q="write")
    problem, _ = with_asked(problem, replace(asked_of(problem), letters=frozenset("F")))
    assert "Q3_z" in str(check_problem(problem).warnings[0])
    assert "expression" not in wording(problem) and "shear" not in wording(problem)


def test_an_area_with_another_letter_is_not_called_a():
    bar = changed(booklet("bar"), lambda contents: rename(contents, {"A": "F"}, lambda _: {}))
    steps = sample_variant(ticked(bar, "area"), 1).layout.steps
    assert (steps["F"].symbol, steps["F"].label) == ("F", "Area, rounded up")
    assert not [id for id, step in steps.items() if "$A$" in step.label + step.explanation]
