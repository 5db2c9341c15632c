import pytest

from tests.stands import at_stand, enter_lab, first_record, measured


@pytest.fixture(scope="module")
def parts():
    """Of one real run."""
    with at_stand() as person:
        enter_lab(person, zero=False)
        measured(person)
        return first_record(person.stand.flash)
