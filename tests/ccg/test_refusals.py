"""What is refused at once, and so stores nothing."""

import pytest

from tests.support.shop import VISA, InProcess
from tests.support.wallet_shop import CONSENT, CUSTOMER, NOBODY, WalletShop, refusal, statuses

FORMAT = "Invalid request format. Please check JSON structure and field types"
RANGE = "must be an integer between 1 and 99999999"
OTHER = NOBODY[:-1] + "1"


def shares(*amounts, **extra):
    ids = (NOBODY, OTHER, NOBODY[:-1] + "2")
    found = [{"paymentMethodId": id, "amount": n} for id, n in zip(ids, amounts, strict=False)]
    return {"paymentAllocations": [*found[:-1], found[-1] | extra]}


def consent(**changes):
    return {"consent": CONSENT | changes}


BAD_PAYMENTS = {
    "merchantTransactionId is required": {"merchantTransactionId": " "},
    "merchantTransactionId cannot exceed 50 characters": {"merchantTransactionId": "x" * 51},
    f"amount {RANGE}": {"amount": 100_000_000},
    "paymentAllocations is required": {"paymentAllocations": []},
    "paymentAllocations cannot exceed 2 entries": shares(3000, 3000, 3000),
    f"paymentAllocations[1].amount {RANGE}": shares(9000, 0),
    f"paymentAllocations[0].amount {RANGE}": shares(6499.5, 2500.5),
    "paymentAllocations[1].paymentMethod is not supported; name a stored method by its "
    "paymentMethodId": shares(1, 8999, paymentMethod={"card": {"number": VISA}}),
    "paymentAllocations cannot name the same paymentMethodId twice": shares(
        1, 8999, paymentMethodId=NOBODY
    ),
    "amount must equal the sum of the paymentAllocations amounts": shares(6500, 2499),
    "customer is required": {"customer": None},
    "customer should contain hsid, enterpriseId or metadata": {"customer": {"firstName": "Ada"}},
    "customer.hsid must be a valid UUID": {"customer": {"hsid": "ada"}},
    "partialAuthorization requires authorizeCard to be true": {"partialAuthorization": True},
    "currencyCode must be one of USD": {"currencyCode": "EUR"},
    "description cannot exceed 100 characters": {"description": "x" * 101},
    "statementDescriptorSuffix cannot exceed 10 characters": {
        "statementDescriptorSuffix": "x" * 11
    },
    "statementDescriptorSuffix must have a letter, and only letters, digits, spaces, hyphens and "
    "dots": {"statementDescriptorSuffix": "123"},
    "metadata cannot exceed 20 entries": {"metadata": {str(n): "" for n in range(21)}},
    "metadata key cannot exceed 40 characters": {"metadata": {"k" * 41: ""}},
    "metadata value cannot exceed 100 characters": {"metadata": {"k": "v" * 101}},
    "agent.userId is required": {"agent": {"firstName": "Bo"}},
    "agent.lastName cannot exceed 50 characters": {"agent": {"userId": "1", "lastName": "x" * 51}},
    "consent.merchantConsentId is required": consent(merchantConsentId=None),
    "consent.collectionTimestamp is required": consent(collectionTimestamp=None),
    "consent.collectionTimestamp must be an ISO 8601 time": consent(collectionTimestamp="today"),
    "consent.collectionDetails are not valid": consent(collectionDetails={"type": "TEL"}),
    "consent.merchantConsentText contains unsupported characters": consent(merchantConsentText="<"),
    "agent is required when consent.collectionDetails.type is PPD": consent(
        collectionDetails={"type": "PPD"}
    ),
    FORMAT: {"paymentAllocations": "both"},
}


@pytest.mark.parametrize("detail", BAD_PAYMENTS)
def test_a_bad_field_is_refused_in_the_vendors_words_and_stores_nothing(wallet, detail):
    answer = wallet.attempt({"id": NOBODY}, {"id": OTHER}, **BAD_PAYMENTS[detail])
    assert refusal(answer) == (400, "INVALID_REQUEST", detail)
    assert wallet.shop.items("/wallet-payments") == wallet.shop.items("/transactions") == []


@pytest.mark.parametrize(
    "body",
    [
        b"{",
        b"[]",
        b"7",
        b'{"amount": NaN}',
        b"[" * 65 + b"]" * 65,
        b"[" * 10**5,
        b" " * 2**20 + b"1",
    ],
    ids=range(7),
)
def test_a_body_that_cannot_be_read_gets_the_format_error(wallet, body):
    assert refusal(wallet.call("POST", "/payments", body)) == (400, "INVALID_REQUEST", FORMAT)


@pytest.mark.parametrize("junk", [None, True, -1, 1.5, "", "x", [], [[]], {}, {"a": {}}], ids=repr)
def test_no_value_in_any_field_is_a_server_error(wallet, junk):
    card = wallet.card()
    held, paid = wallet.hold(card), wallet.pay(card)
    share = {"id": held["paymentAllocations"][0]["id"], "amount": 1}
    refunding = {"merchantTransactionId": "r", "refundAllocations": [share], "customer": CUSTOMER}
    order = wallet.body(card, metadata={"a": "b"}, agent={"userId": "1"}, authorizeCard=False)
    bodies = [
        ("/payments", order),
        (f"/payments/{held['id']}/capture", {"paymentAllocations": [share], "amount": 10**7}),
        (f"/payments/{paid['id']}/cancel", {"paymentCancellationReason": "DUPLICATE"}),
        ("/refunds", refunding | {"paymentId": paid["id"]}),
        ("/refunds", refunding | {"paymentMethodId": card["id"]}),
        ("/sessions", {"payment": order, "customer": CUSTOMER, "config": {"modes": ["PAYMENT"]}}),
        ("/payment-methods/search", {"customer": {"metadata": {"a": "b"}}}),
    ]
    for path, body in bodies:
        for changed in with_each_value_replaced(body, junk):
            assert wallet.call("POST", path, changed).status < 500, (path, changed)


def with_each_value_replaced(value, junk):
    yield junk
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from (value | {key: each} for each in with_each_value_replaced(inner, junk))
    elif isinstance(value, list):
        yield from ([each, *value[1:]] for each in with_each_value_replaced(value[0], junk))


def test_the_smallest_split_is_a_cent_on_each_method(wallet):
    assert wallet.pay(wallet.card(), wallet.card(), amounts=(1, 1))["capturedAmount"] == 2


def test_a_bank_account_needs_consent_and_cards_do_not(wallet):
    card, bank = wallet.card(), wallet.bank()
    assert refusal(wallet.attempt(card, bank, consent=None))[2] == "Consent is required!"
    assert wallet.attempt(card, wallet.card(), consent=None).status == 202


def test_consent_is_echoed_and_its_id_wins_over_its_text(wallet):
    assert wallet.pay(wallet.bank(), **consent(merchantConsentText="I agree"))["consent"] == CONSENT


def test_the_token_is_checked_before_the_body_and_the_body_before_the_id(wallet):
    card = wallet.card()
    used = {"merchantTransactionId": wallet.pay(card)["merchantTransactionId"]}
    assert [
        wallet.attempt(card, amount=0, headers={"Authorization": ""}, **used).status,
        wallet.attempt(card, amount=0, **used).status,
        wallet.attempt(card, **used).status,
    ] == [401, 400, 403]


@pytest.mark.parametrize(
    ("headers", "status", "title"),
    [
        ({"Authorization": ""}, 401, "UNAUTHORIZED"),
        ({"Authorization": "Bearer"}, 401, "UNAUTHORIZED"),
        ({"Authorization": "", "X-Merchant-Id": NOBODY}, 401, "UNAUTHORIZED"),
        ({"X-Merchant-Id": ""}, 400, "INVALID_REQUEST"),
        ({"X-Merchant-Id": "shop"}, 400, "INVALID_REQUEST"),
        ({"X-Merchant-Id": NOBODY}, 403, "FORBIDDEN"),
        ({"X-Upstream-Env": "prod"}, 400, "INVALID_REQUEST"),
        ({"X-Source": "x" * 51}, 400, "INVALID_REQUEST"),
        ({"Authorization": "bare", "X-Upstream-Env": "stage"}, 404, "NOT_FOUND"),
    ],
)
def test_headers_are_checked(wallet, headers, status, title):
    assert refusal(wallet.call("GET", f"/payments/{NOBODY}", None, headers))[:2] == (status, title)


def test_the_scope_merchant_pci_can_pay_but_not_split(wallet):
    wallet.shop.configure(wallet_tokens=["pci merchant-pci", "person user"])
    cards, pci = (wallet.card(), wallet.card()), {"Authorization": "Bearer pci"}
    assert refusal(wallet.attempt(*cards, headers=pci)) == (403, "FORBIDDEN", "insufficient scope")
    assert wallet.attempt(cards[0], headers=pci).status == 202
    assert wallet.attempt(*cards, headers={"Authorization": "Bearer person"}).status == 202
    assert wallet.attempt(*cards).status == 401


def test_a_remote_caller_needs_a_registered_token(site, wallet):
    remote = WalletShop(type(wallet.shop)(InProcess(site.app, "203.0.113.9"), wallet.shop.account))
    card = wallet.card()
    assert remote.attempt(card).status == 401
    assert "--trust-network" in wallet.shop.last_entry()["explanation"]
    wallet.shop.configure(wallet_tokens=["any"])
    assert remote.attempt(card).status == 202


def test_another_merchants_payment_is_not_found(site, wallet):
    assert WalletShop(site.new_shop()).poll(wallet.pay(wallet.card())).status == 404


@pytest.mark.parametrize("base", ["/ccg", "/ccg{}", "{}"])
def test_routes_are_served_with_and_without_the_vendors_base_path(wallet, base):
    base = base.format("/api/financial/commerce/nonprodcheckout") + "/v2"
    made = wallet.call("POST", "/payments", wallet.body(wallet.card(), unknown=1), base=base).json
    assert made["url"] == f"http://localhost{base}/payments/{made['data']['id']}"
    assert refusal(wallet.call("GET", "/nothing", base=base))[:2] == (404, "NOT_FOUND")


def test_a_payment_made_in_v1_is_not_found_by_any_v2_route(wallet):
    held = wallet.hold(wallet.card())
    wallet.shop.control("PATCH", f"/wallet-payments/{held['id']}", {"is_v1": True})
    search = wallet.call("GET", f"/payments?merchantTransactionId={held['merchantTransactionId']}")
    answers = [wallet.poll(held), wallet.capture(held), wallet.ask_refund(held), search]
    assert [answer.status for answer in answers] == [404] * 4


def test_a_card_number_in_a_field_not_meant_for_one_is_never_stored(new_site):
    site = new_site()
    wallet = WalletShop(site.new_shop())
    card = wallet.card(number=VISA, nickname=VISA, customer=CUSTOMER | {"metadata": {VISA: VISA}})
    text = {"description": VISA, "merchantTransactionId": VISA, "metadata": {VISA: VISA}}
    paid = wallet.pay(card, headers={"X-Source": VISA}, **text)
    found = wallet.call("GET", f"/payments?merchantTransactionId={VISA}")
    assert (statuses(paid), found.status) == ("COMPLETED COMPLETED", 200)
    wallet.check_out(wallet.session(customer=None), {"number": VISA, "expiry": "12/35"})
    assert VISA.encode() not in site.stored()


def test_ids_that_look_like_card_numbers_stay_distinct_and_are_echoed_as_sent(wallet):
    for reference in (VISA, "4000000000061111"):
        created = wallet.submit(wallet.card(), merchantTransactionId=reference)
        found = wallet.call("GET", f"/payments?merchantTransactionId={reference}").json["data"]
        assert (found["id"], found["merchantTransactionId"]) == (created["id"], reference)
        assert created["merchantTransactionId"] == reference


@pytest.mark.parametrize("named", [{}, {"paymentMethodId": None}, {"paymentMethodId": ["7"]}])
def test_an_absent_or_malformed_method_id_is_accepted_and_fails_on_polling(wallet, named):
    both = [{"amount": 6500, **named}, {"amount": 2500, **named}]
    payment = wallet.submit(amount=9000, paymentAllocations=both)
    assert refusal(wallet.poll(payment))[:2] == (406, "PAYMENT_METHOD_ERROR")
    assert wallet.shop.items("/wallet-payments")[0]["allocations"][0]["method_id"] is None
