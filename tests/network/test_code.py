import pytest

from fieldlog.model.errors import FieldlogError
from fieldlog.network.sharing.code import new_code, read_code


def test_a_code_may_be_typed_in_any_case_and_with_its_look_alikes():
    # 3 x 1 + 7 x 1 + 9 x 10 + 11 x 27 = 397, which is 13 (D) modulo 32.
    assert {read_code(each) for each in ("101-AV0-00D", " lOi au0 ØOd ", "101AV000D")} == {"101-AV0-00D"}


def test_every_slip_of_one_character_is_caught_before_the_network_is_tried():
    code = "101AV000D"
    for at in range(9):
        for slip in set("0123456789ABCDEFGHJKMNPQRSTVWXYZ") - {code[at]}:
            with pytest.raises(FieldlogError, match="wrong in at least one character"):
                read_code(code[:at] + slip + code[at + 1 :])


def test_codes_differ_and_read_back():
    codes = [new_code() for _ in range(200)]
    assert list(map(read_code, codes)) == codes and len(set(codes)) == 200
