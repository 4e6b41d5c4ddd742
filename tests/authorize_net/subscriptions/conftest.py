import pytest

from tests.support.subscription_shop import SubscriptionShop


@pytest.fixture(params=["xml", "json"])
def api(request, shop):
    return SubscriptionShop(shop, request.param)


@pytest.fixture
def xml_api(shop):
    return SubscriptionShop(shop, "xml")
