import pytest

from tests.support.api_shop import ApiShop


@pytest.fixture(params=["xml", "json"])
def api(request, shop):
    return ApiShop(shop, request.param)


@pytest.fixture
def xml_api(shop):
    return ApiShop(shop, "xml")


@pytest.fixture
def json_api(shop):
    return ApiShop(shop, "json")
