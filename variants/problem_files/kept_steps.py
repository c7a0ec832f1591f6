"""What structures wrote for issued variants, packed for storing. A later release then asks the same steps."""

import json
import lzma
from collections.abc import Iterable, Mapping
from typing import Any

from grader.solving import Variant
from variants.structures.writing import Entry


def unpacked(kept: bytes) -> dict[str, Entry]:
    return json.loads(lzma.decompress(kept)) if kept else {}


def writings_of(variants: Iterable[Variant]) -> dict[str, Mapping[str, Any]]:
    """It takes time for a large class, so it goes before a transaction."""
    return {key: each for layout in {x.layout for x in variants} for key, each in layout.writings.items()}


def with_writings(kept: bytes | None, added: Mapping[str, Mapping[str, Any]]) -> bytes | None:
    present = unpacked(kept or b"") if added else {}
    if added.keys() <= present.keys():
        return kept
    return lzma.compress(json.dumps(dict(sorted({**added, **present}.items()))).encode(), preset=1)


def steps_in(writings: Mapping[str, Entry]) -> frozenset[str]:
    """Those that can be asked."""
    return frozenset(
        id for each in writings.values() for id, step in each["steps"].items() if "label" in step
    )
