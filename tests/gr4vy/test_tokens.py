import json
from base64 import urlsafe_b64encode
from hashlib import sha256

import jwt
import pytest
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa

from tests.support.gift_shop import CARD, FAR_FUTURE, token


def bearing(text):
    return {"Authorization": f"Bearer {text}"}


def pinned(**pins):
    return bearing(token("embed", embed=pins))


@pytest.mark.parametrize(
    ("sent", "status"),
    [({}, 201), ({"amount": 1}, 403), ({"currency": "EUR"}, 403), ({"metadata": {"a": "2"}}, 403)],
)
def test_a_request_must_agree_with_its_tokens_pins(gift_shop, sent, status):
    headers = pinned(amount=1299, currency="USD", metadata={"a": "1"})
    body = {"amount": 1299, "currency": "USD", "payment_method": CARD} | sent
    answer = gift_shop.call("POST", "/transactions", body, headers)
    assert (answer.status, answer.json.get("metadata", {"a": "1"})) == (status, {"a": "1"})
    assert len(gift_shop.ids("/transactions")) == (status == 201)


def test_pins_that_are_not_an_object_are_refused(gift_shop):
    assert (
        gift_shop.attempt(900, headers=bearing(token("embed", embed='{"amount": 1}'))).status == 403
    )


def test_a_token_pinned_to_a_buyer_acts_for_no_other(gift_shop):
    own, other = (gift_shop.buyer(external_identifier=name)["id"] for name in ("own", "other"))
    theirs = gift_shop.post("/payment-methods", CARD | {"buyer_id": other})["id"]
    headers = pinned(buyer_external_identifier="own")
    assert gift_shop.pay(900, headers=headers)["buyer"]["id"] == own
    assert gift_shop.pay(900, headers=headers, buyer_id=own)["buyer"]["id"] == own
    refused = [
        gift_shop.attempt(900, headers=headers, buyer_id=other),
        gift_shop.attempt(900, headers=headers, buyer={"display_name": "A guest"}),
        gift_shop.attempt(900, headers=headers, payment_method=CARD | {"buyer_id": other}),
        gift_shop.call("GET", f"/buyers/payment-methods?buyer_id={other}", None, headers),
        gift_shop.call("DELETE", f"/payment-methods/{theirs}", None, headers),
    ]
    assert [answer.status for answer in refused] == [403] * 5
    by_id = {"method": "id", "id": theirs}
    assert gift_shop.attempt(900, headers=headers, payment_method=by_id).status == 400


def test_an_rsa_key_verifies_rs512_and_no_other_algorithm(shop, gift_shop):
    key = rsa.generate_private_key(65537, 2048)
    pem = serialization.Encoding.PEM, serialization.PublicFormat.SubjectPublicKeyInfo
    shop.configure(
        jwt_check="signature", jwt_public_keys=key.public_key().public_bytes(*pem).decode()
    )
    jwk = jwt.algorithms.RSAAlgorithm.to_jwk(key.public_key(), as_dict=True)
    members = json.dumps({name: jwk[name] for name in ("e", "kty", "n")}, separators=(",", ":"))
    kid = urlsafe_b64encode(sha256(members.encode()).digest()).decode().rstrip("=")
    claims = {"scopes": ["*.read"], "exp": FAR_FUTURE}
    for algorithm, status in (("RS512", 200), ("RS256", 401)):
        headers = bearing(jwt.encode(claims, key, algorithm, {"kid": kid}))
        assert gift_shop.call("GET", "/buyers", None, headers).status == status


def test_the_journal_remarks_on_the_claims_that_a_token_lacks(shop, gift_shop):
    assert gift_shop.call("GET", "/buyers", None, bearing(token(iss=None, jti=None))).status == 200
    assert "The token has no iss or jti" in shop.remarks()
