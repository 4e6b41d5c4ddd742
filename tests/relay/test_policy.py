"""Pure functions only: nothing here opens a socket."""

from ipaddress import IPv4Address, IPv6Address

import pytest

from relay.policy import Destination, DestinationRefused, Policy, check_address


@pytest.mark.parametrize(
    "address",
    [
        "169.254.169.254",
        "fe80::1",
        "::ffff:169.254.169.254",
        "64:ff9b::a9fe:a9fe",
        "2002:a9fe:a9fe::",
        *("fd00:ec2::254", "fd00:ec2::23", "fd00:ec2::254%eth0", "fd20:ce::254", "fd00:42::42"),
        *("fd00:c1::a9fe:a9fe", "fd00:100::100:200", "fd00:a9fe:a9fe::1", "fe80::a9fe:a9fe"),
        "224.0.0.1",
        "ff02::1",
        "255.255.255.255",
        "0.0.0.0",
        "0.1.2.3",
        "::",
    ],
)
def test_link_local_metadata_multicast_and_unspecified_addresses_are_never_allowed(address):
    with pytest.raises(DestinationRefused, match="never allowed"):
        check_address(address)


@pytest.mark.parametrize(
    "metadata",
    [
        "169.254.169.254",
        "169.254.170.2",
        "168.63.129.16",
        "192.0.0.192",
        "100.100.100.200",
        "100.96.0.96",
    ],
)
def test_so_is_every_ipv6_spelling_of_an_ipv4_metadata_address(metadata):
    number = int(IPv4Address(metadata))
    prefixes = ("", "::", "::ffff:", "::ffff:0:", "64:ff9b::", "64:ff9b:1::", "2001:db8::5efe:")
    six_to_four = IPv6Address(0x2002 << 112 | number << 80)
    teredo = IPv6Address(0x2001_0000_CB00_7109 << 64 | number ^ 0xFFFFFFFF)
    for address in [*(prefix + metadata for prefix in prefixes), str(six_to_four), str(teredo)]:
        with pytest.raises(DestinationRefused, match=metadata):
            check_address(address)


@pytest.mark.parametrize(
    "address",
    ["127.0.0.1", "::1", "10.0.0.5", "203.0.113.9", "fd00::1", "::ffff:127.0.0.1", "2001:db8::1"],
)
def test_loopback_private_and_public_addresses_are_allowed(address):
    assert check_address(address) is None


@pytest.mark.parametrize(
    "url",
    [
        "file:///etc/passwd",
        "shop.test/relay",
        "http://",
        "http://a b/",
        "http://shop.test:99999/",
        "http://user:secret@shop.test/",
        "http://" + "a" * 64 + ".test/",
        "http://shop.test/" + "a" * 2048,
    ],
)
def test_only_plain_http_and_https_urls_are_destinations(url):
    with pytest.raises(DestinationRefused):
        Policy(any_host=True).admit(url)


def test_a_url_is_made_fit_for_the_request_line():
    assert Destination.parse("HTTPS://Bücher.test/a b/é?q=%41&r#frag") == Destination(
        True, "xn--bcher-kva.test", 443, "/a%20b/%C3%A9?q=%41&r"
    )


def test_a_restricted_policy_admits_its_own_hosts_and_names_the_flag_for_others():
    policy = Policy(hosts=frozenset({"shop.test"}))
    assert policy.admit("http://SHOP.test:8000/").port == 8000
    with pytest.raises(DestinationRefused, match=r"--allow-relay-to shop\.test\.evil"):
        policy.admit("http://shop.test.evil/")
