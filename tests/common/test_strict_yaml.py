import pytest

from majorant.common import strict_yaml


def test_a_negative_number_with_a_leading_zero_is_not_read_in_base_8():
    with pytest.raises(strict_yaml.Misread, match="-010 would be read in base 8"):
        strict_yaml.load("shift: -010")
    assert strict_yaml.load("shift: -07") == {"shift": -7}
