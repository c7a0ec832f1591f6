"""A problem from outside the catalogue, built in the browser's forms alone: a thick-walled cylinder, by Lamé."""

from playwright.sync_api import expect

from tests.support.screens import press

TITLE = "A thick-walled cylinder"
STATEMENT = (
    "A thick-walled cylinder with the radii {a} and {b} holds the inner pressure {p}. Find the hoop stress at both "
    "surfaces and the equivalent stress by Tresca, and check the strength."
)
GIVENS = (
    ("a", "mm", "Inner radius", ("40", "60", "2")),
    ("b", "mm", "Outer radius", ("80", "120", "5")),
    ("p", "MPa", "Inner pressure", ("40", "90", "5")),
)
STEPS = (
    ("σ_in", "Hoop stress at the inner surface", "p(b² + a²)/(b² − a²)"),
    ("σ_out", "Hoop stress at the outer surface", "2p·a²/(b² − a²)"),
    ("σ_eq", "Equivalent stress", "σ_in + p"),
)
ALLOWED = 170  # MPa
MISTAKE, HINT = "Thin-wall formula", "The wall is too thick for its stress to be taken as uniform."
OPTIONS = (
    ("At the inner surface", None),
    ("At the outer surface", "The hoop stress falls as the radius grows."),
    ("It is the same everywhere", "That holds only for a thin wall."),
)


def right_answers(givens):
    """By the steps' names, from the givens in mm and MPa. The concept question's is its option's id."""
    ratio, pressure = (givens["b"] / givens["a"]) ** 2, givens["p"]
    equivalent = 2 * pressure * ratio / (ratio - 1)
    return {
        "sigma_in": f"{pressure * (ratio + 1) / (ratio - 1):.4g}",
        "sigma_out": f"{2 * pressure / (ratio - 1):.4g}",
        "sigma_eq": f"{equivalent:.4g}",
        "strong": "yes" if equivalent <= ALLOWED else "no",
        "question1": "option-1",
    }


def redrawn(page, act):
    """The form is replaced when the service has answered."""
    former = page.locator("#title").element_handle()
    act()
    page.wait_for_function("(field) => !field.isConnected", arg=former)


def add(page, button, within=None):
    redrawn(page, (within or page).get_by_role("button", name=button, exact=True).click)


def fill(row, **texts):
    for key, text in texts.items():
        row.locator(f"[name^='{key}-']").last.fill(text)


def build_formula_problem(page):
    """From the blank form, in English, up to the page that says that it is saved."""
    given = page.locator(".entry:has([name^=choices-])").last
    step = page.locator(".entry:has([name^=kind-])").last
    page.get_by_label("Title", exact=True).fill(TITLE)
    page.get_by_label("Statement", exact=True).fill(STATEMENT)
    for number, (name, unit, label, span) in enumerate(GIVENS):
        if number:
            add(page, "Add a given")
        fill(given, name=name, unit=unit, label=label, **dict(zip(("from", "to", "step"), span, strict=True)))

    for number, (name, label, formula) in enumerate(STEPS):
        if number:
            add(page, "Add a step")
        fill(step, name=name, unit="MPa", label=label, formula=formula)
        if not number:
            add(page, "Add a mistake", step)
            fill(step, wrong="p a/(b − a)", title=MISTAKE, hint=HINT)

    add(page, "Add a step")
    redrawn(page, lambda: step.get_by_label("Kind of answer").select_option("yes_no"))
    fill(step, name="strong", label="Is the cylinder strong enough?", formula="σ_eq ≤ σ_adm")
    add(page, "Add it as a given", step)
    fill(given, unit="MPa", label="Allowable stress", default=str(ALLOWED))

    add(page, "Add a concept question")
    fill(step, label="Where is the hoop stress largest?")
    for number, (text, reason) in enumerate(OPTIONS):
        option = step.locator(".inner").nth(number)
        fill(option, text=text, **({"reason": reason} if reason else {}))
        option.get_by_label("It is right").set_checked(not reason)

    press(page, "button[value=save]")
    expect(page.locator(".notice").first).to_have_text("Saved.")
