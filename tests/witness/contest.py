"""One seeded contest, from the first CQ to the verdict."""

import random

from tests.witness.cab import Cab
from tests.witness.operator import Operator
from tests.witness.scene import CONTESTS
from tests.witness.verdict import judge


def run_contest(name, seed, contacts, folder, old_fault=""):
    """It raises BrokenPromiseError, or else gives a count of what the program was put through."""
    chance = random.Random(f"{name} {seed}")
    cab = Cab(CONTESTS[name], chance, folder, old_fault)
    try:
        worked = Operator(cab, chance).operate(contacts)
        log = cab.park_for_good()
        judge(worked, log)
    except AssertionError as error:
        (folder / "story.txt").write_text("\n".join(cab.story))
        error.add_note(f"{name}, seed {seed}; every key is in {folder / 'story.txt'}")
        raise
    finally:
        cab.switch_off()
    car = cab.car
    cab.counts.update({"lines crossed": car.crossings, "GPS lies": car.lies, "GPS deaths": car.deaths})
    cab.counts.update({"contacts": len(worked), "flagged": sum(row.flagged for row in log)})
    cab.counts["lost before being shown, or with no medium"] = len(worked) - len(log)
    return cab.counts
