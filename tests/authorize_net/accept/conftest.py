import pytest

from tests.support.accept_shop import AcceptShop


@pytest.fixture
def api(shop):
    return AcceptShop(shop, "json")
