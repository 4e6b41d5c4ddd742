import pytest

from tests.support.subscription_shop import SubscriptionShop
from tests.support.webhook_shop import Listener


@pytest.fixture
def listener(shop, receiver):
    return Listener(shop, receiver)


@pytest.fixture
def api(shop):
    return SubscriptionShop(shop, "json")
