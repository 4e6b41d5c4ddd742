import pytest

from tests.support.profile_shop import ProfileShop


@pytest.fixture(params=["xml", "json"])
def api(request, shop):
    return ProfileShop(shop, request.param)


@pytest.fixture
def xml_api(shop):
    return ProfileShop(shop, "xml")
