NUMBER, GIFT_NUMBER = "4539148803436467", "6035001000000000001"
CONFIG = f"""
[[merchants]]
login = "shop"
cards = [{{ number = "{NUMBER}", balance = "30.00" }}]
gift_cards = [{{ number = "{GIFT_NUMBER}", pin = "1234", balance = "9.00" }}]
webhooks = [{{ url = "http://127.0.0.1:9/", name = "Card {NUMBER}" }}]
profiles = [{{ id = 1234, description = "Card {NUMBER}" }}]

[[merchants.wallet_methods]]
id = "de300000-0000-4000-8000-0000000000f1"
type = "CARD"
number = "{NUMBER}"
nickname = "Card {NUMBER}"
customer = {{ metadata = {{ note = "Card {NUMBER}" }} }}
"""


def test_a_baseline_keeps_no_card_data_from_any_table_of_the_config_file(new_site, tmp_path):
    (path := tmp_path / "config.toml").write_text(CONFIG)
    stored = new_site(config_file=path).stored()
    assert b"Card XXXX6467" in stored
    assert [each for each in (NUMBER, GIFT_NUMBER) if each.encode() in stored] == []
