"""Assertions about a merchant's whole journal."""


def assert_no_remark(shop, *, may_decline=False):
    """Check that every request so far succeeded, and that none got a remark."""
    entries = shop.items("/journal")
    failures = ("error",) if may_decline else ("error", "declined")
    assert entries
    assert [each["explanation"] for each in entries if each["verdict"] in failures] == []
    assert [remark for each in entries for remark in each["remarks"]] == []
