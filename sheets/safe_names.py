"""Users' text as the name of a worksheet or of a file in an archive."""

import re
import unicodedata

_SHEET_LENGTH = 31  # Excel counts UTF-16 units
_FILE_LENGTH = 70  # of three bytes each, with room left within a file system's 255
_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)[\d¹²³]", re.IGNORECASE)


class Names:
    """Hands out names that differ from each other, whatever their case."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def sheet(self, text: str) -> str:
        name = _without(r"[\[\]:*?/\\]", text).strip("' ") or "_"
        return self._unused(name + "_" if name.casefold() == "history" else name, _SHEET_LENGTH)

    def file(self, text: str) -> str:
        """Without an extension."""
        name = _without(r'[<>:"/\\|?*]', text).strip(". ") or "_"
        return self._unused(
            "_" + name if _DEVICE.fullmatch(name.split(".")[0].strip()) else name, _FILE_LENGTH
        )

    def _unused(self, name: str, limit: int) -> str:
        number, suffix = 1, ""
        while True:
            cut = name.encode("utf-16-le")[: 2 * (limit - len(suffix))].decode("utf-16-le", "ignore")
            candidate = (cut.rstrip("'. ") or "_") + suffix
            if candidate.casefold() not in self._taken:
                self._taken.add(candidate.casefold())
                return candidate
            number += 1
            suffix = f" ({number})"


def _without(forbidden: str, text: str) -> str:
    visible = (char for char in unicodedata.normalize("NFC", text) if unicodedata.category(char)[0] != "C")
    return re.sub(forbidden, "-", "".join(visible))
