"""What a caller supplies in secret stays secret, and what is a merchant's stays its own."""

import re
from functools import partial
from itertools import product
from urllib.parse import quote

from flask import Flask

from gateway.authorize_net.vendor import AUTHORIZE_NET
from gateway.ccg.vendor import CCG
from gateway.gr4vy.vendor import GR4VY
from tests.support.accept_shop import ADDRESS, AcceptShop
from tests.support.api_shop import BANK_ACCOUNT, ApiShop, card
from tests.support.console import crawl, fill_with_activity, fill_with_profiles
from tests.support.gift_shop import CARD, GiftShop
from tests.support.processes import serving
from tests.support.profile_shop import BILL_TO, ProfileShop, Stored, paying_with
from tests.support.receiver import Receiver
from tests.support.shop import BANK
from tests.support.shopper import Page, direct_post, hosted_form
from tests.support.sites import everything_stored
from tests.support.soap import soap_call
from tests.support.spellings import generated_spellings
from tests.support.subscription_shop import SubscriptionShop
from tests.support.wallet_shop import CUSTOMER, WalletShop
from tests.support.webhook_shop import rest_call

NUMBER, GIFT_NUMBER, ACCOUNT = "4539148803436467", "6035009876543210987", "55501234567"
CODE, PIN = "7319", "86427531"
# The short ones could turn up by chance inside an id, a hash or a time, so they must stand alone.
SECRETS = re.compile(
    # Whatever stands between its digits, even escaped. The last four may be kept.
    "(?:\\W|_|%[0-9A-F]{2}|&nbsp;|\\\\u[0-9a-f]{4}|Â){0,4}".join(NUMBER[:12])
    + f"|{GIFT_NUMBER}|{ACCOUNT}|(?<![\\w.:-])({CODE}|{PIN})(?![\\w.-])"
)
CONTROL_LISTS = """journal deliveries emails transactions cards gift-cards gift-card-transactions
    wallet-methods wallet-payments split-tenders batches faults profiles subscriptions"""
ITEM = {"quantity": 1, "unit_amount": 900}
MARK = "Zzyzx"


def search_for_secrets(folder, database, spellings=60):
    """Pay by every API with our own numbers, and search the database, the log and the pages."""
    with Receiver() as receiver, serving(folder, database=database) as server:
        posts = {"silent_post_url": receiver.url, "wallet_webhook_url": receiver.url}
        shop = server.new_shop(email_merchant=True, **posts)
        shop.control("POST", "/webhooks", {"url": receiver.url})
        _pay_by_every_api(shop, receiver)
        for text, code_name in generated_spellings(NUMBER, spellings):
            _send_astray(shop, text, code_name)
        paid = {
            each["last_four"]
            for each in shop.everything("/transactions")
            if each["status"] != "declined"
        }
        assert paid >= {NUMBER[-4:], GIFT_NUMBER[-4:], ACCOUNT[-4:]}
        pages = crawl(lambda url: Page(server.send("GET", url)), shop.login)
        places = {url: page.html for url, page in pages.items()}
        for name in CONTROL_LISTS.split():
            places[name] = shop.call("GET", f"/{name}?limit=1000").text
        places["the log"] = server.output
        places["the database"] = everything_stored(server.instance, database).decode("latin-1")
    assert NUMBER[-4:] in places["the database"]
    leaks = {
        where: text[max(found.start() - 60, 0) : found.end()]
        for where, text in places.items()
        if (found := SECRETS.search(text))
    }
    assert leaks == {}, leaks
    return {
        "spellings": spellings,
        "pages searched": len(pages),
        "bytes searched": sum(map(len, places.values())),
        "secrets found": len(leaks),
    }


def _pay_by_every_api(shop, receiver):
    own = {"card_num": NUMBER, "card_code": CODE}
    shop.card("900.00", number=NUMBER)
    shop.sale(**own, description=NUMBER, relay_response="TRUE", relay_url=receiver.url)
    shop.sale(**own, exp_date="0120")
    shop.sale(**own, tran_key="wrong")
    shop.sale(**BANK | {"bank_acct_num": ACCOUNT})
    for layout in (0, 1):
        shop.sale(track1=f"B{NUMBER}^A/B^3512101", track2=f"{NUMBER}=3512", response_format=layout)
    direct_post(shop, **own)
    hosted_form(shop).pay(NUMBER, x_card_code=CODE)

    for api in (ApiShop(shop, "xml"), ApiShop(shop, "json")):
        api.sale(payment=card(NUMBER, cardCode=CODE))
        api.sale(payment={"bankAccount": BANK_ACCOUNT | {"accountNumber": ACCOUNT}})
        api.sale(payment={"trackData": {"track2": f"{NUMBER}=3512"}})
        api.transact("authCapture", payment=card(NUMBER, cardCode=CODE), amount="1")
        api.send(api.text("createTransaction", transactionRequest={"payment": card(NUMBER)})[:-9])

    _store_and_use_profiles(shop)
    _pay_by_accept(shop)

    gifts, gift = GiftShop(shop), {"number": GIFT_NUMBER, "pin": PIN}
    primary = CARD | {"number": NUMBER, "security_code": CODE}
    gifts.subscribe(receiver.url)
    shop.control("POST", "/gift-cards", gift | {"balance": "50.00"})
    gifts.pay(900, gift | {"amount": 100}, payment_method=primary, store=True)
    gifts.attempt(-1, gift, payment_method=primary, headers={"Idempotency-Key": "1"})
    gifts.store(gift, gifts.buyer())
    gifts.balance(gift)

    wallet = WalletShop(shop)
    stored = wallet.card(number=NUMBER)
    wallet.pay(stored, description=NUMBER)
    wallet.attempt(stored, paymentMethod={"card": {"number": NUMBER, "cvv": CODE}})
    wallet.check_out(wallet.session(customer=None), {"number": NUMBER, "expiry": "12/35"})


def _store_and_use_profiles(shop):
    api, by_card = ProfileShop(shop), {"billTo": BILL_TO, "payment": card(NUMBER, cardCode=CODE)}
    by_bank = {"payment": {"bankAccount": BANK_ACCOUNT | {"accountNumber": ACCOUNT}}, "taxId": PIN}
    stored = api.stored(api.create(by_card, by_bank, mode="liveMode"))
    api.update_payment(stored, by_card, validationMode="testMode")
    options = f"x_card_code={CODE}&x_card_num={NUMBER}&x_bank_acct_num={ACCOUNT}&note={NUMBER}"
    api.charge(stored, options=options, cardCode=CODE)
    api.from_transaction(shop.sale(card_num=NUMBER, email="a@b.test").id)
    soap_call(shop, "CreateCustomerPaymentProfile", **stored.ids, paymentProfile=by_card)
    SubscriptionShop(shop).subscribe(name=NUMBER, payment=by_card["payment"])
    shop.advance(20 * 24 * 3600)
    given = {"description": NUMBER, "payment_profiles": [{"card_number": NUMBER}]}
    shop.control("POST", "/profiles", given)


def _pay_by_accept(shop):
    api, typed = AcceptShop(shop), {"x_card_num": NUMBER, "x_exp_date": "1235", "x_card_code": CODE}
    by_bank = {"x_method": "ECHECK", "x_bank_aba_code": "121042882", "x_bank_acct_num": ACCOUNT}
    api.sale(payment=api.nonce(NUMBER, cardCode=CODE, fullName=NUMBER))
    api.nonce(data={"bankToken": BANK_ACCOUNT | {"accountNumber": ACCOUNT}})
    shop.control("POST", "/nonces", {"card_number": NUMBER, "card_code": CODE})
    customer = api.store().customer
    new = {"tenderbox_stored_payment": "", "tenderbox_save": "true"}
    form = api.form({"profile": {"customerProfileId": customer}})
    form.submit(**typed, **new, x_zip="46282").submit(**typed, **new, x_zip="")
    form.submit(**typed, token="wrong")
    api.form().submit(**by_bank)
    page = api.open(api.profile_token(customer), "/customer/addPayment")
    page.save(**typed, **ADDRESS), page.save(**by_bank), page.save(**by_bank)


def _send_astray(shop, text, code_name):
    """Put a card number and a code wherever free text is taken, beside some other card."""
    code = {code_name: CODE}
    shop.sale(description=text, extra=[("note", text), *code.items()])
    shop.sale(description=text.encode("latin-1", "replace"), login=text)
    hosted_form(shop, company=text, extra=code.items()).pay(x_address=text)
    shop.site.send("GET", f"/merchant/{shop.login}/cards/{quote(text, safe='')}")
    shop.fault("delay", seconds=0, match={"invoice": text})
    fields = [{"name": code_name, "value": CODE}, {"name": "note", "value": text}]
    ApiShop(shop, "json").sale(order={"description": text}, userFields={"userField": fields})
    ProfileShop(shop).create(paying_with(address=text), identity={"description": text})
    accept = AcceptShop(shop)
    accept.form({"order": {"description": text}}, OrderOptions={"merchantName": text}).pay(
        x_city=text
    )
    rest_call(shop, "POST", "/webhooks", {"name": text, "url": text})
    gifts, labels = GiftShop(shop), {"metadata": {"note": text, text: "note", **code}}
    gifts.pay(900, external_identifier=text, **labels)
    session = gifts.post("/checkout/sessions", {"cart_items": [ITEM | {"name": text}], **labels})
    card = {"method": "card", "number": NUMBER, "expiration_date": "12/35", "security_code": CODE}
    gifts.call("PUT", f"/checkout/sessions/{session['id']}/fields", {"payment_method": card})
    gifts.pay(900, payment_method={"method": "checkout-session", "id": session["id"]})
    wallet = WalletShop(shop)
    wallet.pay(
        wallet.card(nickname=text if len(text) <= 30 else "Too long"),
        description=text,
        metadata=code,
    )
    wallet.session({"description": text, "metadata": code})


def use_anothers_ids(folder, database):
    """Try every route with one merchant's credentials and each of another's ids."""
    with Receiver() as receiver, serving(folder, database=database) as server:
        owner, other = server.new_shop(), server.new_shop()
        numbers, uuids = _records_of(owner, receiver)
        before = _state(owner)
        answers = [*_classic(other, numbers), *_by_path(other, numbers, uuids)]
        answers += _by_accept(other, numbers, nonce := AcceptShop(owner).nonce())
        assert _state(owner) == before
        assert AcceptShop(owner).sale(payment=nonce).code == "I00001"
        shown = [each for each in _by_path(owner, numbers, uuids, "GET") if MARK in each]
    assert shown, "the same calls must show the owner its own records"
    leaks = [each for each in answers if MARK in each]
    assert leaks == []
    return {"ids": len(numbers | uuids), "requests": len(answers), "leaks": len(leaks)}


def _records_of(shop, receiver):
    fill_with_activity(shop, receiver.url, first_name=MARK, invoice_num=MARK, duplicate_window=0)
    fill_with_profiles(shop, MARK)
    profile = shop.items("/profiles")[0]
    of_profile = {
        each["id"] for each in (profile, *profile["payment_profiles"], *profile["addresses"])
    }
    gifts, wallet = GiftShop(shop), WalletShop(shop)
    buyer = gifts.buyer(display_name=MARK)
    paid = gifts.pay(900, buyer_id=buyer["id"], store=True, intent="capture")
    refund = gifts.post(f"/transactions/{paid['id']}/refunds", {"amount": 1, "reason": MARK})
    method = wallet.card(nickname=MARK)
    by_wallet = wallet.pay(method, description=MARK)
    records = [
        buyer,
        paid,
        paid["payment_method"],
        refund,
        gifts.store(gifts.gift(), buyer),
        method,
    ]
    records += [by_wallet, wallet.refund(by_wallet, 1), gifts.subscribe(f"{receiver.url}?{MARK}")]
    records.append(shop.control("POST", "/webhooks", {"url": receiver.url, "name": MARK}))
    shop.sale(invoice_num=MARK, duplicate_window=0)
    [notified, *_] = rest_call(shop, "GET", "/notifications").json["notifications"][::-1]
    records.append({"id": notified["notificationId"]})
    uuids = {each["id"] for each in records} | {wallet.session({"description": MARK})["sessionId"]}
    oldest = (shop.items(f"/{name}?limit=1000")[-1]["id"] for name in CONTROL_LISTS.split())
    return {each for each in oldest if each.isdigit()} | of_profile, uuids


def _state(shop):
    lists = (
        "transactions",
        "cards",
        "split-tenders",
        "wallet-methods",
        "wallet-payments",
        "faults",
        "profiles",
        "subscriptions",
        "webhooks",
    )
    return [shop.items(f"/{name}") for name in lists] + [GiftShop(shop).get("/buyers")]


def _classic(shop, numbers):
    api = ProfileShop(shop)
    own = api.store().customer
    for number in numbers:
        for customer in (number, own):  # The id as a customer's, and as a child of one's own.
            stored = Stored(customer, number)
            address = {"customerProfileId": customer, "customerAddressId": number}
            yield api.charge(stored).text
            for verb in ("get", "delete"):
                yield api.call(f"{verb}CustomerPaymentProfile", **stored.ids).text
                yield api.call(f"{verb}CustomerShippingAddress", **address).text
        for call in (
            "getCustomerProfile",
            "getTransactionListForCustomer",
            "deleteCustomerProfile",
        ):
            yield api.call(call, customerProfileId=number).text
        for call in ("ARBGetSubscription", "ARBCancelSubscription"):
            yield api.call(call, subscriptionId=number).text
        yield api.from_transaction(number, customerProfileId=own).text
        yield api.call("getCustomerProfile", customerProfileId=own).text
        for key in ("trans_id", "split_tender_id"):
            for kind in ("VOID", "PRIOR_AUTH_CAPTURE", "CREDIT"):
                yield shop.sale(type=kind, **{key: number}).line
        yield api.call("getTransactionDetails", transId=number).text
        yield api.call("getTransactionList", batchId=number).text
        yield api.update_group(number, "voided").text


def _by_accept(shop, numbers, anothers_nonce):
    api = AcceptShop(shop)
    assert api.sale(payment=anothers_nonce).code == "E00116"
    own = api.store().customer
    token, form = api.profile_token(own), api.form({"profile": {"customerProfileId": own}})
    for number in numbers:
        for reply in (
            api.call("getHostedProfilePage", customerProfileId=number),
            api.ask_for_form({"profile": {"customerProfileId": number}}),
        ):
            assert "token" not in reply
            yield reply.text
        yield form.submit(tenderbox_stored_payment=number).html
        ids = {"paymentProfileId": number, "shippingAddressId": number}
        for name, action in product(("editPayment", "editShipping"), ("", "delete")):
            yield api.open(token, f"/customer/{name}", tenderbox_action=action, **ids).html


def _by_path(shop, numbers, uuids, only=None):
    """Routes are read from the vendors' blueprints, and from the control API's document."""
    callers = {"/gr4vy": GiftShop(shop).call, "/ccg/v2": WalletShop(shop).call}
    routes = Flask(__name__, static_folder=None)
    callers["/rest/v1"] = partial(rest_call, shop)
    for blueprint in (*AUTHORIZE_NET.blueprints, *GR4VY.blueprints, *CCG.blueprints):
        routes.register_blueprint(blueprint)
    for rule, (prefix, call) in product(routes.url_map.iter_rules(), callers.items()):
        if rule.rule.startswith(prefix):
            path = rule.rule.removeprefix(prefix).replace("<login>", shop.login)
            methods = rule.methods & {only} if only else rule.methods - {"HEAD", "OPTIONS"}
            for method, uuid in product(methods, uuids if "<" in path else [""]):
                yield call(method, re.sub(r"<\w+>", uuid, path), {"customer": CUSTOMER}).text
    for path, calls in shop.site.control("GET", "/openapi.json")["paths"].items():
        for method, id in product(map(str.upper, calls), numbers | uuids):
            if "{id}" in path and method == (only or method):
                yield shop.site.send(method, path.format(login=shop.login, id=id)).text
    pages = (
        "transactions/",
        "cards/",
        "journal/",
        "deliveries/",
        "emails/",
        "orders/",
        "split-tenders/",
        "profiles/",
        "subscriptions/",
    )
    for page, number in product(pages, numbers):
        yield shop.site.send("GET", f"/merchant/{shop.login}/{page}{number}").text
    for uuid in uuids:
        yield shop.site.send("GET", f"/ccg/checkout/{shop.login}/{uuid}").text
        yield shop.site.send("GET", f"/merchant/{shop.login}/webhooks/{uuid}").text
