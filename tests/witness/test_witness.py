"""The quick form of the simulated contest. `python -m tests.witness` is the long one."""

import pytest

from tests.support.slow import first_quick
from tests.witness.contest import run_contest
from tests.witness.old_faults import OLD_FAULTS
from tests.witness.scene import CONTESTS
from tests.witness.verdict import BrokenPromiseError


@pytest.mark.parametrize("contest", first_quick(*CONTESTS))
def test_every_promise_is_kept(contest, tmp_path):
    counts = run_contest(contest, 1, 200, tmp_path / "car")
    assert all(
        counts[each] for each in ("kills", "disk faults", "lines crossed", "GPS lies", "questions missed")
    )
    assert counts["frequencies typed"] and (contest != "VHF rover" or counts["moves to the next band"])


@pytest.mark.slow
@pytest.mark.parametrize("fault", OLD_FAULTS)
def test_the_witness_sees_an_old_fault(fault, tmp_path):
    with pytest.raises(BrokenPromiseError) as broken:
        for seed in range(8):
            run_contest(OLD_FAULTS[fault].contest, seed, 120, tmp_path / str(seed), fault)
    assert broken.value.promise in OLD_FAULTS[fault].promises
