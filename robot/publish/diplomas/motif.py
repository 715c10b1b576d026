"""The contests' emblems, shared by the diplomas and the site."""

import re
from functools import cache
from pathlib import Path

from robot.rules.contest import Look

# The files are drawn in the default colours, so that they can be opened and edited as they are.
_DRAWN_IN = Look()


def motif_svg(look: Look) -> str:
    colours = {_DRAWN_IN.colour: look.colour, _DRAWN_IN.accent: look.accent}
    return re.sub("|".join(colours), lambda found: colours[found[0]], _drawing(look.motif))


@cache
def _drawing(motif: str) -> str:
    return (Path(__file__).with_name("motifs") / f"{motif}.svg").read_text(encoding="utf-8")
