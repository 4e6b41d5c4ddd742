import pytest

from tests.support.shop import VISA
from tests.support.wallet_shop import NOBODY, WalletShop, refusal, statuses

TYPED = {"number": "4111 1111 1111 1111", "expiry": "12/35"}


def divided(*methods, amounts=("$65", "25.00")):
    return {method["id"]: amount for method, amount in zip(methods, amounts, strict=False)}


def state(wallet, session):
    data = wallet.poll_session(session).json["data"]
    return data["status"], data["payment"] and statuses(wallet.fetch(data["payment"]))


def test_the_customer_divides_the_amount_and_the_session_completes(wallet):
    cards = wallet.card(), wallet.card()
    session = wallet.session(config={"modes": ["PAYMENT_WITH_WALLET"]})
    assert (session["status"], session["checkoutSessionId"]) == ("CREATED", session["sessionId"])
    assert session["customer"] == {"id": cards[0]["customer_id"]}
    assert wallet.check_out(session, divided(*cards)).text("outcome").startswith("Thank you")
    assert state(wallet, session) == ("COMPLETED", "COMPLETED COMPLETED COMPLETED")


@pytest.mark.parametrize(
    ("amounts", "message"),
    [
        (("65", "20"), "Your amounts add up to 85.00, not 90.00."),
        (("30", "30", "30"), "Give an amount for one or two"),
        (("", "0"), "Give an amount for one or two"),
        (("65,00", "25"), "Give an amount such as 25.00"),
    ],
)
def test_a_bad_division_is_explained_and_what_was_typed_is_kept(wallet, amounts, message):
    typed, session = divided(*(wallet.card() for _ in amounts), amounts=amounts), wallet.session()
    page = wallet.check_out(session, typed)
    assert (message in page.html, typed.items() <= page.inputs.items()) == (True, True)
    assert state(wallet, session) == ("CREATED", None)


def test_a_bank_account_needs_the_consent_box_ticked(wallet):
    typed = divided(wallet.card(), wallet.bank())
    session = wallet.session({"consent": {"merchantConsentText": "Debit me."}})
    assert "tick the box" in wallet.check_out(session, typed).text("outcome")
    wallet.check_out(session, typed | {"consent": "on"})
    consent = wallet.fetch(wallet.poll_session(session).json["data"]["payment"])["consent"]
    assert (consent["merchantConsentText"], consent["collectionDetails"]["type"]) == (
        "Debit me.",
        "WEB",
    )
    assert state(wallet, session) == ("COMPLETED", "ACCEPTED AUTHORIZED ACCEPTED")


def test_after_a_failed_split_the_customer_tries_again_with_a_single_method(wallet):
    good, session = wallet.card(), wallet.session()
    page = wallet.check_out(session, divided(good, wallet.card("decline")))
    assert "Your card was declined." in page.text("shares")
    assert state(wallet, session) == ("CREATED", "FAILED ROLLED_BACK FAILED")
    wallet.check_out(session, {good["id"]: "90"})
    assert state(wallet, session) == ("COMPLETED", "COMPLETED COMPLETED")


def test_five_failures_end_a_session(wallet):
    session, seen = wallet.session(config={"modes": ["PAYMENT"]}), []
    for _ in range(5):
        wallet.check_out(session, TYPED | {"number": "4000000000000002"})
        seen.append(state(wallet, session)[0])
    assert seen == ["CREATED"] * 4 + ["FAILED"]


@pytest.mark.parametrize("behaviour", ["approve", "decline"])
def test_a_double_click_pays_once(wallet, behaviour):
    typed, session = {wallet.card(behaviour)["id"]: "90"}, wallet.session()
    for _ in range(2):
        wallet.check_out(session, typed, attempt="0")
    assert len(wallet.shop.items("/wallet-payments")) == 1


@pytest.mark.parametrize("forced", [False, True])
def test_without_a_customer_the_session_drops_to_a_guest_with_one_typed_card(wallet, forced):
    stored = wallet.card()
    wallet.shop.configure(wallet_customer_creation_fails=forced)
    session = wallet.session() if forced else wallet.session(customer={"firstName": "Ada"})
    assert (session["mode"], session["customer"]) == ("PAYMENT", None)
    assert "one or two" in wallet.check_out(session, {stored["id"]: "90"}).text("outcome")
    wallet.check_out(session, TYPED)
    assert state(wallet, session) == ("COMPLETED", "COMPLETED COMPLETED")


def test_a_mistyped_card_is_explained_and_never_shown_again(wallet):
    page = wallet.check_out(wallet.session(), {"number": VISA[:-1] + "2", "expiry": "13/35"})
    assert ("Luhn" in page.text("number-error"), page.inputs["number"]) == (True, "")
    assert (page.text("expiry-error"), page.inputs["expiry"]) == (
        "Give a month such as 12/35.",
        "13/35",
    )


def test_a_share_abandoned_by_the_customer_is_undone_at_the_timeout(wallet, receiver):
    wallet.shop.configure(wallet_webhook_url=receiver.url)
    card, session = wallet.card(balance="100.00"), wallet.session()
    wallet.check_out(session, divided(card, wallet.card()), "leave")
    wallet.shop.advance(15 * 60 - 1)
    assert state(wallet, session) == ("CREATED", "PROCESSING AUTHORIZED PENDING")
    assert wallet.balances(card) == ["35.00"]
    wallet.shop.advance(1)
    assert state(wallet, session) == ("EXPIRED", "FAILED ROLLED_BACK CANCELLED")
    assert (wallet.balances(card), wallet.events()) == (["100.00"], ["PAYMENT_FAILED"])
    assert refusal(wallet.poll_session(session)) == (
        401,
        "SESSION_TIMEOUT",
        "Your session is no longer valid",
    )


def test_a_cancelled_session_is_gone_and_takes_no_payment(wallet):
    card, session = wallet.card(), wallet.session()
    wallet.check_out(session, {}, "cancel")
    wallet.check_out(session, {card["id"]: "90"}, attempt="0")
    assert refusal(wallet.poll_session(session))[:2] == (410, "SESSION_CANCELED")
    assert state(wallet, session) == ("CANCELED", None)


def test_sessions_have_their_own_errors(site, wallet):
    used = {"merchantTransactionId": wallet.pay(wallet.card())["merchantTransactionId"]}
    assert [
        refusal(wallet.call("POST", "/sessions", {}))[::2],
        refusal(wallet.ask_session(config={"modes": ["WALLET"]}))[0],
        refusal(wallet.ask_session(used))[0],
        refusal(wallet.poll_session({"sessionId": NOBODY}))[::2],
        refusal(WalletShop(site.new_shop()).poll_session(wallet.session()))[::2],
    ] == [
        (400, "payment is required"),
        400,
        403,
        (404, "Session Id not found"),
        (403, "Not allowed to access this session"),
    ]


def test_a_customer_is_not_thanked_when_one_of_two_debits_has_been_refused(wallet):
    session = wallet.session({"consent": {"merchantConsentText": "Debit me."}})
    typed = divided(wallet.bank(), wallet.bank("decline")) | {"consent": "on"}
    assert "did not go through" in wallet.check_out(session, typed).text("outcome")
    assert state(wallet, session) == ("FAILED", "ACCEPTED ACCEPTED FAILED")


def test_a_shopper_can_consent_though_the_session_has_no_consent_text(wallet):
    typed, session = divided(wallet.card(), wallet.bank()), wallet.session()
    assert 'name="consent"' in wallet.check_out(session, typed).html
    wallet.check_out(session, typed | {"consent": "on"})
    assert state(wallet, session) == ("COMPLETED", "ACCEPTED AUTHORIZED ACCEPTED")


def test_the_shopper_is_told_what_to_do_and_only_the_journal_names_the_setting(shop, wallet):
    shop.configure(split_bank_accounts=False)
    page = wallet.check_out(wallet.session(), divided(wallet.card(), wallet.bank()))
    assert page.text("outcome") == "Pay the whole total with one method."
    assert "split_bank_accounts" in shop.last_entry()["explanation"]


def test_faults_apply_to_a_payment_on_the_page(shop, wallet):
    typed, session = divided(wallet.card(), wallet.card()), wallet.session()
    shop.fault("http_error", status=503)
    assert wallet.check_out(session, typed).answer.status == 503
    assert state(wallet, session) == ("CREATED", None)
    shop.fault("reason", reason_code=2, match={"amount": "90.00"})
    assert "did not go through" in wallet.check_out(session, typed).text("outcome")
    assert wallet.check_out(session, typed).text("outcome").startswith("Thank you")
