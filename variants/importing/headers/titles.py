"""Which of the wanted columns a title names."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from grader.reading.characters import normalised
from grader.units import Unit
from variants.importing.headers.measures import Measure, is_unit, read_measure, trailing_measure

_MAX_TITLE_LENGTH = 150
_LOOK_ALIKES = str.maketrans("АВСЕНКМОРТХасеорхуΑΒΕΗΚΜΝΟΡΤΧӨѲ∅⌀", "ABCEHKMOPTXaceopxyABEHKMNOPTXθθdd")
_SMALL_LOOK_ALIKES = str.maketrans("авсенкмортхуđф", "abcehkmoptxydφ")
# Ranks: the lower, the surer. A fallback name ranks by its place in the list.
_FALLBACK = 10
IN_PHRASE = 100


@dataclass(frozen=True)
class Wanted:
    id: str
    names: tuple[str, ...] = ()
    fallbacks: tuple[str, ...] = ()  # count only where no column has one of the names
    unit: Unit | None = None  # None for a column of text
    typical: float | None = None  # a usual size of its values, in that unit
    pattern: str = ""  # finds it among the titles that name nothing else
    holds_names: bool = False  # such as 20a or 100x8, which no unit in its title changes


@dataclass(frozen=True)
class Match:
    ids: tuple[str, ...]  # more than one if the title fits several equally
    rank: int
    measure: Measure


def _plain(name: str) -> str:
    name = re.sub(r"^\[(.+?)\]", r"\1", unicodedata.normalize("NFKC", name).strip())
    return re.sub(r"[\s_.:{}$*-]|(?<=\w),(?=\w+})", "", name)


def _latin(name: str) -> str:
    return _plain(name).translate(_LOOK_ALIKES)


def _folded(name: str) -> str:
    letters = unicodedata.normalize("NFD", _latin(name).casefold())
    return "".join(char for char in letters if not unicodedata.combining(char)).translate(_SMALL_LOOK_ALIKES)


# Letter case counts only where it tells two columns apart, as with d and D.
_SPELLINGS: tuple[Callable[[str], str], ...] = (str, _plain, _latin, _folded)


@lru_cache(maxsize=4096)
def _spellings_of(name: str) -> tuple[str, ...]:
    return tuple(spelling(normalised(name)) for spelling in _SPELLINGS)


class Schema:
    """The columns that a kind of table may have, and those that it needs: one of each tuple in `needs`."""

    def __init__(
        self,
        wanted: Sequence[Wanted],
        needs: Sequence[tuple[str, ...]],
        is_all_numbers: bool = False,
        key: str = "",
    ) -> None:
        self.wanted = {column.id: column for column in wanted}
        self.needs = needs
        self.key = key  # in a table of variants, the column that names the rows
        self.is_all_numbers = is_all_numbers
        self.has_units = any(column.unit for column in wanted)
        self._matches: dict[str, Match | None] = {}
        self._ranks: list[dict[str, dict[str, int]]] = [defaultdict(dict) for _ in _SPELLINGS]
        for level in range(len(_SPELLINGS)):
            for column in wanted:
                ranked = [(column.id, 2 * level)] if column.unit else []
                ranked += [(name, 2 * level + 1) for name in column.names]
                ranked += [(name, _FALLBACK + at) for at, name in enumerate(column.fallbacks)]
                for name, rank in ranked:
                    if key := _spellings_of(name)[level]:
                        self._ranks[level][key].setdefault(column.id, rank)

    def match(self, title: str) -> Match | None:
        if title not in self._matches:
            is_possible = len(title) <= _MAX_TITLE_LENGTH and not re.match(r"(?!10[\^⁻²³⁴-⁹])\d", title)
            self._matches[title] = self._match(normalised(title)) if is_possible else None
        return self._matches[title]

    def unit_of(self, title: str) -> Unit | None:
        match = self.match(title)
        return self.wanted[match.ids[0]].unit if match else None

    def has_matched(self, title: str) -> bool:
        return self._matches.get(title) is not None

    def count_titles(self, titles: Sequence[str]) -> int:
        return len({match.ids for match in map(self.match, titles) if match})

    def named(self, name: str) -> Match | None:
        for spelling, ranks in zip(_SPELLINGS, self._ranks, strict=True):
            if found := ranks.get(spelling(name)):
                rank = min(found.values())
                return Match(tuple(id for id in found if found[id] == rank), rank, Measure())
        return None

    def _match(self, title: str) -> Match | None:
        if match := self._leading(title):
            return match
        if (power := re.match(r"10\^(-?\d\d?) ?[*xх]? ?", title)) and (
            match := self._leading(title[power.end() :])
        ):
            return Match(match.ids, match.rank, Measure(match.measure.unit, int(power[1]), True))
        name, _, unit = title.rpartition("_")
        match = self.named(name)
        if match and (wanted := self.wanted[match.ids[0]].unit) and unit and Measure(unit).fits(wanted):
            return Match(match.ids, IN_PHRASE, Measure(unit))
        # A symbol after its description: “Length a, m”.
        for gap in list(re.finditer(r"[ ,(]+|(?<=[\u4e00-\u9fff])(?=[^\u4e00-\u9fff])", title))[:8]:
            rest = title[gap.end() :]
            rest = rest.replace(")", "", 1) if "(" in gap[0] else rest
            is_own_unit = gap[0].strip() and is_unit(rest)
            match = self._leading(rest) if self.has_units and not is_own_unit else None
            wanted = self.wanted[match.ids[0]].unit if match else None
            if match and wanted and match.measure.is_known_for(wanted) and match.rank < 6:
                return Match(match.ids, IN_PHRASE, match.measure or trailing_measure(title[: gap.start()]))
        return None

    def _leading(self, title: str) -> Match | None:
        """The longest start of the title that is a name, with the rest as its measure or a remark."""
        cuts = [cut.start() for cut in re.finditer(r"[ ,;(\[/*°]|[xх] ?10", title) if cut.start()]
        for cut in (len(title), *reversed(cuts[:12])):
            match, rest = self.named(title[:cut]), title[cut:].strip()
            if match is None:
                continue
            is_set_apart = not rest or rest[0] in ",;(["
            if not (wanted := self.wanted[match.ids[0]].unit):
                # “Họ tên / Full name” names one column twice.
                again = self.named(rest.lstrip("/ "))
                if is_set_apart or (again and again.ids == match.ids):
                    return Match(match.ids, match.rank + (_FALLBACK if rest else 0), Measure())
                continue
            measure = read_measure(rest, follows_symbol=True)
            if is_set_apart or (measure and measure.is_known_for(wanted)):
                return Match(match.ids, match.rank, measure)
        return None
