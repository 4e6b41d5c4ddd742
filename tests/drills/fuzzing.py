"""Good input, mutated at random from a fixed seed, against each decoder that we wrote."""

import json
import random
import re
from contextlib import ExitStack, suppress
from decimal import ROUND_HALF_UP, Decimal
from urllib.parse import quote_from_bytes, urlencode
from xml.etree import ElementTree

from gateway.authorize_net.requests import parsers
from gateway.authorize_net.requests.form import TRACK_LAYOUTS, Form, card_fields
from gateway.authorize_net.requests.remarks import remarks_on
from gateway.authorize_net.transact import form_body
from gateway.ledger import money
from gateway.values.text import from_wire, to_wire
from gateway.web.bodies import Unreadable
from tests.support.accept_shop import FORM, PAYMENT_PAGE, AcceptShop, hosted_settings
from tests.support.api_shop import BANK_ACCOUNT, ApiShop, card, settings
from tests.support.profile_shop import paying_with
from tests.support.shop import VISA
from tests.support.sites import open_site
from tests.support.soap import SOAP, soap_text
from tests.support.subscription_shop import NAMES, SubscriptionShop, schedule
from tests.support.webhook_shop import rest_call

SPLINTERS = [
    *(bytes([byte]) for byte in b"0159.,-+$ =&%^;?/<>|\"'\\{}[]:eE\x00\r\n\t\x7f\xa0\xe9\xff"),
    *(
        text.encode()
        for text in ("٣", "²", "ß", "İ", "\ufeff", "\uffff", "\u2028", "😀", "9" * 5000)
    ),
    *b"%00 %FF %zz <|> ]]> <!-- &#0; &#xD800; &amp; \\u0000 \\ud800 null true 1e999 -0 NaN".split(),
]
MULTIPART = b'--b\r\nContent-Disposition: form-data; name="x_amount"\r\n\r\n5\r\n--b--\r\n'
ITEM = {"itemId": "1", "name": "Tea", "quantity": "2", "unitPrice": "1.5", "taxable": True}
ORDER = {
    "order": {"invoiceNumber": "A-1"},
    "lineItems": {"lineItem": [ITEM]},
    "tax": {"amount": "1", "name": "State"},
    "billTo": {"firstName": "Zoë", "zip": "46225"},
    **settings(allowPartialAuth=True, duplicateWindow=0),
    "userFields": {"userField": {"name": "till", "value": "4"}},
}
LICENSE = {"number": "D1234567", "state": "WA", "dateOfBirth": "1965-04-23"}
SUBSCRIPTION = {
    "paymentSchedule": schedule("1", total="12", trial="1"),
    **{"amount": "5", "trialAmount": "1", "payment": card(), "billTo": NAMES},
}
DATES = {"firstSettlementDate": "2030-01-01T00:00:00Z", "lastSettlementDate": "2030-01-20T00:00:00"}


def mutate(chance, data):
    for _ in range(chance.choice([1, 1, 1, 2, 4])):
        start = chance.choice([0, *(chance.randrange(len(data) + 1) for _ in range(4))])
        end = start + chance.choice([0, 0, 1, 1, 3, 20, len(data)])
        other = chance.randrange(len(data) + 1)
        splinter = chance.choice([b"", data[other : other + 20], *chance.sample(SPLINTERS, 4)])
        data = data[:start] + splinter + data[end:]
    return data


def mutate_a_value(chance, data):
    """Most changes break a document's syntax, and so never reach the mapping behind it."""
    value = chance.choice(list(re.finditer(rb'(?<=>)[^<]+(?=</)|(?<=: ")[^"]+', data)))
    return data[: value.start()] + mutate(chance, value[0]) + data[value.end() :]


def check_form(data):
    for content_type in ("", "multipart/form-data; boundary=b"):
        with suppress(Unreadable):
            pairs = form_body.decode(b"", data, content_type)
            again = urlencode([(to_wire(name), to_wire(value)) for name, value in pairs])
            assert form_body.decode(again.encode(), b"") == pairs


def check_amount(data):
    text = from_wire(data)
    for parse in (parsers.signed_amount, money.parse_amount):
        try:
            cents = parse(text)
        except ValueError:
            continue
        plain = Decimal(re.sub(r"[^0-9.+-]", "", text))
        assert cents == 100 * plain.quantize(Decimal("0.01"), ROUND_HALF_UP)


def check_expiry(data):
    try:
        month = parsers.expiry_month(from_wire(data))
    except ValueError:
        return
    assert parsers.expiry_month(f"{month:%m/%Y}") == month
    assert f"{month:%y}" in "".join(from_wire(data).split())


def check_line_item(data):
    try:
        item = parsers.line_item(from_wire(data))
    except ValueError:
        return
    assert 0 < len(to_wire(item["id"])) <= 31
    remarks = remarks_on(Form([("x_line_item", from_wire(data))]))
    assert not any("\n" in remark for remark in remarks)


def check_track(data):
    for name in TRACK_LAYOUTS:
        if fields := card_fields(name, from_wire(data)):
            assert re.fullmatch(r"[0-9 ]+", fields["x_card_num"])
            assert re.fullmatch(r"[0-9]{2}/20[0-9]{2}", fields["x_exp_date"])


def fuzz_decoders(folder, database, rounds=5000):
    """Mutated input gets a value or a refusal, and never a failure of the gateway."""
    with ExitStack() as stack:
        shop = open_site(stack, folder, background=False, database=database).new_shop()
        targets = _targets(shop)
        for name, (check, seeds, change) in targets.items():
            chance = random.Random(name)
            for _ in range(rounds):
                data = chance.choice([mutate, change])(chance, chance.choice(seeds))
                try:
                    check(data)
                except Exception as error:
                    error.add_note(f"{name}: {data!r}")
                    raise
    return {"decoders": len(targets), "inputs": len(targets) * rounds}


def _targets(shop):
    def over_aim(data, field=None):
        body = (
            shop.sale_form(**{field: None}) + f"&x_{field}={quote_from_bytes(data)}".encode()
            if field
            else data
        )
        reply = shop.send(body).text
        assert "An error occurred during processing" not in reply
        if stored := re.match(r"[14]\|1\|[^|]+\|[^|]*\|[^|]*\|.\|([1-9][0-9]+)\|", reply):
            assert ApiShop(shop).details(stored[1])["transId"] == stored[1]

    def alone_and_whole(check, field):
        return lambda data: (check(data), over_aim(data, field))

    def over_api(data):
        reply = ApiShop(shop).send(data)  # Which also holds the reply to be well formed.
        assert not reply.message.startswith("An error occurred during processing")
        if (
            reply.code == "I00001"
            and reply.get("transactionResponse", {}).get("transId", "0") != "0"
        ):
            for format in ("xml", "json"):
                assert ApiShop(shop, format).details(reply.id)["transId"] == reply.id

    def documents(format):
        api, tracked = ApiShop(shop, format), {"trackData": {"track2": f"{VISA}=3512"}}
        orders = [
            {"transactionType": "authCaptureTransaction", "amount": "5", "payment": paid_by} | ORDER
            for paid_by in (card(cardCode="900"), {"bankAccount": BANK_ACCOUNT}, tracked)
        ]
        texts = [api.text("createTransaction", transactionRequest=order) for order in orders]
        texts += [
            api.text("getSettledBatchList", refId="7", **DATES),
            api.text("getTransactionList", batchId="1000001", paging={"limit": "5", "offset": "1"}),
            api.text("updateSplitTenderGroup", splitTenderId="100001", splitTenderStatus="voided"),
        ]
        return [text.encode() for text in texts]

    def profile_documents(format):
        api = SubscriptionShop(shop, format)
        stored, subscribed = api.store(), api.subscribe()
        by_bank = {"payment": {"bankAccount": BANK_ACCOUNT}, "driversLicense": LICENSE}
        profile = {"email": "a@b.test", "paymentProfiles": [paying_with(), by_bank]}
        changed = paying_with("XXXX1111", "XXXX") | {"customerPaymentProfileId": stored.payment}
        charge = {"profileTransAuthCapture": {"amount": "5", "lineItems": ITEM, **stored.ids}}
        options = "x_delim_char=%7C&x_duplicate_window=0&x_line_item=a<|>b<|><|>1<|>1<|>N&till=4"
        owner = {"customerProfileId": stored.customer}
        texts = [
            api.text("createCustomerProfile", profile=profile, validationMode="liveMode"),
            api.text("updateCustomerPaymentProfile", **owner, paymentProfile=changed),
            api.text("createCustomerProfileTransaction", transaction=charge, extraOptions=options),
            api.text("getCustomerProfile", merchantCustomerId="C1", email="a@b.test"),
            api.text("ARBCreateSubscription", subscription=SUBSCRIPTION),
            api.text("ARBUpdateSubscription", subscriptionId=subscribed, subscription=SUBSCRIPTION),
            api.text("getCustomerProfile", **owner, unmaskExpirationDate="true"),
            api.text(
                "getCustomerPaymentProfileList", searchType="cardsExpiringInMonth", month="2035-12"
            ),
        ]
        return [text.encode() for text in texts]

    def over_soap(data):
        answer = shop.site.send("POST", SOAP, data)
        reply = ElementTree.fromstring(answer.data)
        assert reply.findtext(".//faultcode") in (None, "soap:Client")

    wrapped = {
        "email": "a@b.test",
        "paymentProfiles": {"CustomerPaymentProfileType": paying_with()},
    }
    envelopes = [
        soap_text(shop, "CreateCustomerProfile", profile=wrapped, validationMode="testMode")
    ]
    form = shop.sale_form(first_name="Zoë", line_item="a<|>b<|><|>1<|>1<|>N", duplicate_window=0)
    swipes = [f"%B{VISA}^TESTER/ADA^3512101?".encode(), f";{VISA}=3512101?".encode()]
    return {
        "form": (alone_and_whole(check_form, None), [form, MULTIPART], mutate),
        "amount": (alone_and_whole(check_amount, "amount"), [b"$1,025.50", b"0.995", b"7"], mutate),
        "expiry": (
            alone_and_whole(check_expiry, "exp_date"),
            [b"1235", b"1/2035", b"2035-12-31"],
            mutate,
        ),
        "line item": (
            alone_and_whole(check_line_item, "line_item"),
            [b"a<|>b<|>c<|>2<|>1.50<|>Y"],
            mutate,
        ),
        "track": (alone_and_whole(check_track, "track1"), swipes, mutate),
        "XML": (over_api, documents("xml"), mutate_a_value),
        "JSON": (over_api, documents("json"), mutate_a_value),
        "profiles": (
            over_api,
            profile_documents("xml") + profile_documents("json"),
            mutate_a_value,
        ),
        "SOAP": (over_soap, envelopes, mutate_a_value),
        **_accept_targets(shop, over_api),
    }


def _accept_targets(shop, over_api):
    api = AcceptShop(shop, "json")
    customer = api.store().customer
    profile_token = api.profile_token(customer, ValidationMode="testMode")

    def over_page(path, token, data):
        body = urlencode({"token": token}).encode() + b"&" + data
        assert shop.site.send("POST", path, body, FORM).status == 200

    def call_and_open(data):
        over_api(data)
        for path in (PAYMENT_PAGE, "/customer/manage"):
            over_page(path, api.send(data).get("token", ""), b"")

    def submit(data):
        token = api.ask_for_form({"profile": {"customerProfileId": customer}})["token"]
        over_page(PAYMENT_PAGE, token, data)
        for name in ("addPayment", "editPayment", "addShipping"):
            over_page(f"/customer/{name}", profile_token, data)

    def over_rest(data):
        answer = rest_call(shop, "POST", "/webhooks", data)
        assert answer.status in (200, 400)
        if answer.status == 200:  # At once, so that nothing is ever sent to a mutated URL.
            rest_call(shop, "DELETE", f"/webhooks/{answer.json['webhookId']}")

    options = {"ReturnOptions": {"url": "https://shop.test/", "showReceipt": False}}
    order = {"transactionType": "authOnlyTransaction", "amount": "5"}
    token = {"cardNumber": VISA, "expirationDate": "1235", "cardCode": "900", "zip": "1"}
    calls = [
        api.text("securePaymentContainer", data={"type": "TOKEN", "id": "1", "token": token}),
        api.text("createTransaction", transactionRequest=order | {"payment": api.nonce()}),
        api.text(
            "getHostedPaymentPage",
            transactionRequest=order | ORDER,
            **hosted_settings("hostedPayment", options | {"StyleOptions": {"bgColor": "red"}}),
        ),
        api.text(
            "getHostedProfilePage",
            customerProfileId=customer,
            **hosted_settings("hostedProfile", {"ReturnUrl": "https://shop.test/"}),
        ),
    ]
    page = "tenderbox_form=1&tenderbox_action=save&tenderbox_save=1&x_city=Oslo&x_ship_to_zip=1"
    payments = (
        f"x_card_num={VISA}&x_exp_date=1235&paymentProfileId=800000001",
        "x_method=ECHECK&x_bank_aba_code=121042882&x_bank_acct_num=1234&x_bank_acct_name=Ada",
        "tenderbox_stored_payment=800000001",
    )
    webhook = {"name": "Till", "url": "http://127.0.0.1/hook", "status": "inactive"}
    webhook["eventTypes"] = ["net.authorize.customer.deleted"]
    return {
        "Accept's calls": (call_and_open, [text.encode() for text in calls], mutate_a_value),
        "Accept's pages": (submit, [f"{page}&{each}".encode() for each in payments], mutate),
        "REST": (over_rest, [json.dumps(webhook).encode()], mutate_a_value),
    }
