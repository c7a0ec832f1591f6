"""One spelling for the many characters that keyboards and word processors offer for the same sign."""

import re
import unicodedata
from bisect import bisect_left, bisect_right

_DASHES = "−‐‑‒–—―﹘﹣－⁃˗➖⸺⸻─ー"
_SIGNS = str.maketrans(
    {
        **dict.fromkeys(_DASHES, "-"),
        **dict.fromkeys("×·⋅∙•・･‧∗✕✖⨯\u2062", "*"),
        **dict.fromkeys("⁄∕", "/"),
        **dict.fromkeys("。｡", "."),
        **dict.fromkeys("º˚ᵒ∘", "°"),
        **dict.fromkeys("′’‘´ʹ", "'"),
        **dict.fromkeys("″”“ʺ", '"'),
        **dict.fromkeys("〜∼", "~"),
        **dict.fromkeys("≃≅≒", "≈"),
        "【": "[",
        "】": "]",
        "ˆ": "^",
        "‾": "¯",
        # Invisible, though not of the category Cf: fillers and variation selectors.
        **dict.fromkeys("\u034f\u115f\u1160\u2800\u3164\uffa0"),
        **dict.fromkeys(map(chr, range(0xFE00, 0xFE10))),
    }
)
# Phones have raised digits but no raised minus, so 10-³ is a power too.
_RAISED = re.compile(r"\^?(?:[-¯](?=[⁰¹²³⁴⁵⁶⁷⁸⁹]))?[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+(?=([.,．，]?\d)?)")
_LOWERED = str.maketrans("¯⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-+-0123456789", "^")


def normalised(text: str) -> str:
    """One spelling for dashes, spaces, powers and full-width characters, with invisible ones dropped."""
    text = text.replace("**", "^").replace("＊＊", "^")
    if not text.isascii():
        text = "".join(char for char in text.translate(_SIGNS) if unicodedata.category(char) != "Cf")
        # NFKC would turn 10³ into 103, so powers come first. The space keeps 10²3 from becoming 10^23.
        text = _RAISED.sub(lambda power: "^" + power[0].translate(_LOWERED) + (" " if power[1] else ""), text)
        # Likewise 2₁ and 2① must not become 21.
        text = "".join(
            char if unicodedata.category(char) == "No" else unicodedata.normalize("NFKC", char)
            for char in text
        )
        text = unicodedata.normalize("NFC", text).translate(_SIGNS)
    return " ".join(text.split())


def rewritten(text: str, start: int, end: int, replacement: str) -> str:
    """The text as typed, but for the part that stands between start and end once it is normalised."""
    whole = normalised(text)

    def length_up_to(position: int) -> int:
        return len(normalised(text[:position]))

    positions = range(len(text) + 1)
    before = text[: bisect_right(positions, start, key=length_up_to) - 1]
    after = text[bisect_left(positions, end, key=length_up_to) :]
    wanted = whole[:start] + replacement + whole[end:]
    # One typed character can stand for several, and then the part may have no typed counterpart.
    return before + replacement + after if normalised(before + replacement + after) == wanted else wanted
