import pytest

from robot.publish.diplomas import DiplomaPress
from robot.publish.site import write_site


@pytest.fixture(scope="session")
def press():
    return DiplomaPress(None)


@pytest.fixture
def site(tmp_path):
    return tmp_path / "strona zawodów"


@pytest.fixture
def publish(site, press):
    """Writes the site, and gives the folder of the first edition."""

    def write(*published, received=(), cups=(), **options):
        write_site(site, list(published), list(received), list(cups), press, **options)
        first = next(iter([*published, *received]), None)
        return first and site / first.contest / str(first.year)

    return write
