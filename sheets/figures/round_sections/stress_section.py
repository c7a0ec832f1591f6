"""The diagram τ(ρ) on a round cross-section."""

from sheets.figures.drafting import CENTRE_LINE, arrow, dimension_chain
from sheets.figures.scene import FAINT, LOAD, METAL, PLOT, TINT, Label, Scene, arc
from sheets.figures.settings import Settings
from sheets.figures.shafts.shaft import turns_counterclockwise
from sheets.text import as_plain, symbol
from sheets.translation import _

RADIUS = 54.0
ORDINATE = 62.0


def draw_stress_section(settings: Settings) -> Scene:
    d, tau = settings.measured("d"), settings.measured("tau")
    scene = Scene(
        description=_(
            "A round section, {d}. The stress grows in proportion to the radius, from zero to {tau}.",
            d=as_plain(d.equation),
            tau=as_plain(tau.equation),
        )
    )
    scene.area(arc((0, 0), RADIUS, RADIUS), METAL)
    scene.line((-RADIUS - 6, 0), (RADIUS + 6, 0), stroke=FAINT, width=0.5, dashes=CENTRE_LINE)

    # At the top of the section, a counterclockwise torque pushes to the left.
    top_direction = -1 if turns_counterclockwise(settings.number("torque"), settings.variant.signs) else 1
    for half in (-1, 1):
        reach = -half * top_direction * ORDINATE
        scene.area([(0, 0), (0, half * RADIUS), (reach, half * RADIUS)], TINT, PLOT, 1.0)
        for share in (0.25, 0.4375, 0.625, 0.8125, 1):
            y = half * RADIUS * share
            arrow(scene, [(0, y), (reach * share, y)], PLOT, width=0.8, head=6)
    scene.write(Label((top_direction * ORDINATE / 2, -RADIUS - 8), tau.equation, colour=PLOT))

    start, end = (-35, 35) if top_direction < 0 else (35, -35)
    arrow(scene, arc((0, 0), RADIUS + 22, RADIUS + 22, start, end), LOAD, width=1.8, head=11)
    scene.write(Label((RADIUS + 28, 4), symbol("T"), "start", LOAD))
    for x in (-RADIUS, RADIUS):
        scene.line((x, 8), (x, RADIUS + 8), stroke=FAINT, width=0.6)
    dimension_chain(scene, (-RADIUS, RADIUS), [d.equation], RADIUS + 26)
    return scene
