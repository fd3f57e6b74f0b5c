"""Made-up rows: rain and hose wet the soil, and each unit of wet gives 2 of crop."""

from math import exp
from random import Random

TRUE_EDGES = {("rain", "wet"), ("hose", "wet"), ("wet", "crop")}


def orchard(rows=400, sites=(), scale=float):
    """CSV text. Each of the `sites` after the first has more of everything."""
    random, lines = Random(0), ["rain,hose,wet,crop" + ",site" * bool(sites)]
    for row in range(rows):
        site = row % len(sites) if sites else 0
        rain, hose = random.gauss(), random.gauss()
        wet = rain + hose + random.gauss()
        values = [rain, hose, wet, 2 * wet + random.gauss()]
        lines.append(
            ",".join([*(f"{scale(value + 3 * site):.6g}" for value in values), *sites[site : site + 1]])
        )
    return "\n".join(lines)


SKEWED_SITES = orchard(800, ("north", "south"), exp)
