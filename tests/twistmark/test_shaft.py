import codecs
import copy
import json
import math
import re
import subprocess
import sys
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner
from pypdf import PdfReader

from grader.mechanics.shafts.solver import solve_shaft
from sheets.figures.scene import LOAD, Label
from sheets.shaft_picture import draw_solved_shaft
from tests.grader.mechanics.test_shaft_properties import random_shaft
from tests.validation.engine.cases import solved
from twistmark.cli import main
from variants.shaft_models import read_shaft_model

ROOT = Path(__file__).parents[2]
# MecMovies, example 6.20.
MODEL = {
    "supports": "both",
    "segments": [
        {"length": 1.5, "G": 75e9, "section": {"shape": "tube", "d_outer": 0.05, "d_inner": 0.04}},
        {"length": 1.0, "G": 40e9, "section": {"shape": "circle", "d": 0.05}},
    ],
    "torques": [{"at": 1.5, "value": 1000}],
}
TEXT = json.dumps(MODEL, indent=1)
BOX = {
    "shape": "thin_closed",
    "area": 0.0016,
    "walls": [{"length": 0.04, "t": t} for t in (0.002, 0.004) * 2],
}
LAYERS = [{"G": 26e9, "d_outer": 0.05, "d_inner": 0.042}, {"G": 38e9, "d_outer": 0.042, "d_inner": 0.03}]


@pytest.fixture
def run(tmp_path):
    def run(model, *options):
        text = json.dumps(model) if isinstance(model, dict) else model
        path = tmp_path / "model.json"
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return CliRunner().invoke(main, ["shaft", str(path), *map(str, options)], catch_exceptions=False)

    return run


def with_segment(**changes):
    model = copy.deepcopy(MODEL)
    model["segments"][1].update(changes)
    return model


def with_section(shape, **sizes):
    return with_segment(section={"shape": shape, **sizes})


def cantilever(segment, torque):
    return {
        "supports": "left",
        "segments": [{"length": 1, **segment}],
        "torques": [{"at": 1, "value": torque}],
    }


def test_json_has_the_published_answers(run):
    result = json.loads(run(MODEL, "--json", "--at", 1.5).stdout)
    keys = ("reaction_left", "reaction_right", "tau_max", "twist_end_to_end", "strain_energy")
    assert [result[key] for key in keys] == pytest.approx([-424.63, -575.37, 29.30e6, 0, 11.72], rel=1e-3)
    assert result["extremes"]["phi"] == pytest.approx({"at": 1.5, "value": 0.02344}, rel=1e-3)
    assert result["segments"][1]["tau_max"] == pytest.approx(23.44e6, rel=1e-3)
    assert result["spans"][1]["phi"] == pytest.approx([0.02344, 0], rel=1e-3)
    assert result["points"][0]["T"] == pytest.approx([424.63, -575.37], rel=1e-3)


def test_the_default_is_a_table(run):
    output = run(MODEL).stdout
    assert re.search(r"Left reaction +−424\.6\d+ +N·m", output)
    assert re.search(r"1\.5 … 2\.5 +−575\.3\d+ +−23\.44", output)


def test_layers_and_walls_have_their_own_stresses(run):
    model = cantilever({"section": {"shape": "composite", "layers": LAYERS}}, 1400)
    outer, inner = json.loads(run(model, "--json").stdout)["segments"][0]["parts"]
    assert outer == pytest.approx({"tau_max": 54.83e6, "share": 675.7 / 1400}, rel=1e-3)
    assert inner["tau_max"] == pytest.approx(67.31e6, rel=1e-3)

    walls = json.loads(run(cantilever({"G": 80e9, "section": BOX}, 320), "--json").stdout)["segments"][0][
        "parts"
    ]
    assert [wall["tau_max"] for wall in walls] == pytest.approx([50e6, 25e6] * 2)


def test_a_rectangle_has_its_sides_in_either_order(run):
    one, other = (run(with_section("rectangle", a=a, b=b), "--json") for a, b in ((0.06, 0.04), (0.04, 0.06)))
    assert json.loads(one.stdout) == json.loads(other.stdout)


def test_limits_give_a_verdict_and_the_allowable_load(run):
    model = {**MODEL, "allowable": {"tau": 29.30e6 / 8}}
    result = json.loads(run(model, "--json").stdout)["check"]
    assert result["passes"] is False
    assert (result["load_factor"], result["size_factor"]) == pytest.approx((1 / 8, 2), rel=1e-3)
    assert re.search(r"Within the limits +no", run(model).stdout)


def test_a_shaft_with_no_load_has_plain_zeros_and_can_be_drawn(run, tmp_path):
    result = run({**MODEL, "torques": [], "distributed": None}, "--json", "--diagrams", tmp_path / "out.svg")
    assert json.loads(result.stdout)["tau_max"] == 0
    assert "-0.0" not in result.stdout


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        TEXT.encode("utf-16-le"),
        TEXT.encode("utf-32"),
        TEXT.replace("\n", "\r\n") + "\r\n\x1a",
        TEXT.replace(" ", "\u00a0"),
    ],
    ids=range(7),
)
def test_a_file_reads_the_same_however_it_was_saved(run, content):
    assert json.loads(run(content, "--json").stdout) == json.loads(run(MODEL, "--json").stdout)


REFUSED = {
    "The file is empty": " \n",
    "line 3, column 1: This is not valid JSON": '{\n"supports": "left"\n"segments": []}',
    "curly brackets": "[]",
    "not in Unicode": '{"supports": "вал"}'.encode("cp1251"),
    "limit of 1 MB": TEXT + " " * 1_000_000,
    "line 1, column 11: Brackets are nested": "[" * 500_000,
    "segments, entry 2: “length” is given twice": TEXT.replace('"length": 1.0', '"length": 1.0, "length": 2'),
    "torques, entry 1: value: A number": TEXT.replace("1000", "9" * 100_000),
    "segments, entry 2: G: A number": with_segment(G=math.nan),
    "segments, entry 2: length: A number": with_segment(length="1"),
    "section: d: A number": with_section("circle", d=True),
    "torques, entry 1: at: A number": {**MODEL, "torques": [{"at": math.inf, "value": 1}]},
    "“torque” is not a known key": {**MODEL, "torque": []},
    "section: “d_inner” is not a known key": with_section("circle", d=0.05, d_inner=0.04),
    "“supports” is missing": {"segments": MODEL["segments"]},
    "supports: One of these": {**MODEL, "supports": "fixed"},
    "segments: At least one": {**MODEL, "segments": []},
    "torques: A list": {**MODEL, "torques": MODEL["torques"][0]},
    "torques: At most 2000": {**MODEL, "torques": MODEL["torques"] * 2001},
    "section: shape: One of these": with_section("oval"),
    "entry 2: length must be greater than zero": with_segment(length=0),
    "entry 2: G must be greater than zero": with_segment(G=-1),
    "entry 2: “G” is missing": with_segment(G=None),
    "d must lie between": with_section("circle", d=1e-90),
    "d_inner must be smaller than d_outer": with_section("tube", d_outer=0.04, d_inner=0.05),
    "d_end must be greater than zero": with_section("taper", d_start=0.04, d_end=0),
    "may differ by a factor": with_section("taper", d_start=1, d_end=1e-7),
    "too short to enclose": with_segment(section={**BOX, "area": 0.16}),
    "fill the area": with_segment(section={**BOX, "area": 1e-5}),
    "Strip 1 is thicker": with_section("thin_open", strips=[{"length": 0.01, "t": 0.1}]),
    "Layers 2 and 1 overlap": with_section("composite", layers=[LAYERS[0], {"G": 1e9, "d_outer": 0.045}]),
    "no G of its own": with_section("composite", layers=LAYERS),
    "torques, entry 1: at = 2.501 m is off the shaft": {**MODEL, "torques": [{"at": 2.501, "value": 1}]},
    "start must be smaller than end": {**MODEL, "distributed": [{"start": 2, "end": 1, "from": 1, "to": 1}]},
    "distributed, entry 1: end = 3 m": {**MODEL, "distributed": [{"start": 2, "end": 3, "from": 1, "to": 1}]},
    "add up to 1000 N·m": {**MODEL, "supports": "none"},
    "stiffness must be greater than zero": {**MODEL, "restraints": [{"at": 1, "stiffness": 0}]},
    "misfits, entry 1: A restraint": {
        **MODEL,
        "restraints": [{"at": 1, "stiffness": 5}],
        "misfits": [{"at": 1, "angle": 0.1}],
    },
    "allowable: At least one": {**MODEL, "allowable": {}},
}


@pytest.mark.parametrize("cause", REFUSED)
def test_bad_input_is_refused_by_place_and_cause(run, cause):
    result = run(REFUSED[cause], "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    [message] = result.stderr.splitlines()
    assert "model.json: " in message
    assert cause in message


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--at", 9), "--at: z = 9 m"),
        (("--at", "nan"), "finite"),
        (("--diagrams", "out.png"), ".pdf or .svg"),
    ],
)
def test_bad_options_are_refused(run, options, cause):
    result = run(MODEL, *options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


def test_a_missing_file_is_named(tmp_path):
    result = CliRunner().invoke(main, ["shaft", str(tmp_path / "absent.json")])
    assert result.exit_code == 2
    assert "absent.json" in result.stderr


def test_diagrams_are_written_as_pdf_and_svg(run, tmp_path):
    for name in ("out.PDF", "out.svg"):
        assert json.loads(run(MODEL, "--json", "--diagrams", tmp_path / name).stdout)["tau_max"] > 0
    [page] = PdfReader(tmp_path / "out.PDF").pages
    for text in (page.extract_text(), " ".join(ElementTree.parse(tmp_path / "out.svg").getroot().itertext())):
        assert all(value in text for value in ("424.6", "−575.4", "29.3", "−23.44", "0.02344", "Ø50/40"))


@pytest.mark.parametrize("seed", range(16))
def test_no_labels_overlap(seed):
    scene = draw_solved_shaft(solve_shaft(random_shaft(seed)))
    labels = [shape for shape in scene.shapes if isinstance(shape, Label)]
    assert not [(a.text, b.text) for a, b in combinations(labels, 2) if a.box.overlaps(b.box)]


def test_a_peak_inside_a_span_and_what_holds_the_shaft_are_labelled(run, tmp_path):
    # T = 400z(1 − z) N·m under this load, so it peaks at 100 in the middle. The spring at the wall is idle.
    model = cantilever({"G": 80e9, "section": {"shape": "circle", "d": 0.05}}, 0) | {
        "distributed": [{"start": 0, "end": 1, "from": -400, "to": 400}],
        "restraints": [{"at": 0, "stiffness": 5e4}],
        "misfits": [{"at": 1, "angle": 0.02}],
    }
    run(model, "--diagrams", tmp_path / "out.svg")
    texts = set(ElementTree.parse(tmp_path / "out.svg").getroot().itertext())
    assert {"100", "−400", " = 50 kN·m/rad", " = 0.02 rad"} <= texts


def test_close_torques_all_keep_their_labels(run, tmp_path):
    torques = [{"at": 1 + index / 50, "value": 111 * index} for index in range(1, 6)]
    run({**MODEL, "torques": torques}, "--diagrams", tmp_path / "out.svg")
    drawing = (tmp_path / "out.svg").read_text(encoding="utf-8")
    assert all(f">{torque['value']} N·m<" in drawing for torque in torques)


@pytest.mark.parametrize("torque", [90, -90])
def test_a_positive_torque_comes_down_the_near_side(torque):
    section = read_shaft_model(TEXT.encode()).shaft.segments[1].section
    scene = draw_solved_shaft(solved("left", [(1, section, 80e9)], [(0.5, torque)]))
    [head] = [shape for shape in scene.shapes if getattr(shape, "fill", None) == LOAD]
    tip_y = head.lines[0][0][1]
    assert (tip_y > 0) == (torque > 0)


def test_the_manual_shows_what_the_command_prints(run):
    manual = (ROOT / "docs" / "shaft.md").read_text(encoding="utf-8")
    example = (ROOT / "examples" / "shaft.json").read_text(encoding="utf-8")
    assert example in manual
    assert run(example).stdout in manual
    assert [run(model).exit_code for model in re.findall(r"(?s)```json(.*?)```", manual)] == [0, 0]


def test_numpy_waits_for_the_command_and_no_server_is_imported():
    script = """
import sys
from twistmark.cli import main
import grader.mechanics.fillets, grader.mechanics.power, grader.mechanics.rectangles
assert "numpy" not in sys.modules
main(["shaft", "examples/shaft.json"], standalone_mode=False)
assert not {"flask", "celery", "sqlalchemy", "reportlab"} & set(sys.modules)
"""
    result = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=False)
    assert result.returncode == 0, result.stderr
