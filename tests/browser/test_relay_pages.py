"""A relay's page on a payment host: free as at the vendor, and still shut out of the console."""

import html
from urllib.parse import parse_qsl

import pytest
from playwright.sync_api import expect

from tests.support.shop import TRANSACT, VISA
from tests.support.shopper import signed_order


@pytest.fixture
def check_out(page, server, live_shop, receiver, relay):
    """Makes a Direct Post from a shop's page, and has the relay answer with this HTML."""

    def post(relayed, target="_self"):
        order = signed_order(live_shop, card_num=VISA, exp_date="1235", **relay)
        inputs = "".join(
            f'<input type="hidden" name="{name}" value="{html.escape(value)}">'
            for name, value in parse_qsl(live_shop.form(**order).decode())
        )
        gateway = f"http://pay.localhost:{server.port}"
        pages = {
            "/checkout": f"""
                <form method="post" target="{target}" action="{gateway}{TRANSACT}">{inputs}
                <button>Pay</button></form><iframe name="frame"></iframe>
                <script>onmessage = event => {{
                    if (event.origin == "{gateway}") document.title = event.data;
                }}</script>""",
            "/relay": relayed.replace("SHOP", shop_url),
            "/thanks": "<title>Thanks</title>",
        }
        receiver.behave = lambda handler: handler.answer(
            pages.get(handler.path, "").encode(), Content_Type="text/html"
        )
        page.goto(f"{shop_url}/checkout")
        page.get_by_role("button", name="Pay").click()

    shop_url = receiver.url.removesuffix("/relay")
    return post


@pytest.mark.parametrize(
    ("relayed", "target"),
    [
        ('document.cookie = "a=Thanks"; document.title = document.cookie.slice(2)', "_self"),
        ('sessionStorage.a = "Thanks"; document.title = sessionStorage.a', "_self"),
        ('top.location = "SHOP/thanks"', "frame"),
        ("document.forms[0].submit()", "frame"),
        ('parent.postMessage("Thanks", "SHOP")', "frame"),
    ],
    ids=["cookie", "sessionStorage", "top.location", "form to _top", "postMessage"],
)
def test_a_relays_script_can_do_what_it_does_at_the_vendor(page, check_out, relayed, target):
    form = '<form method="post" target="_top" action="SHOP/thanks"></form>'
    check_out(f"{form}<script>{relayed}</script>", target)
    expect(page).to_have_title("Thanks")


def test_a_relays_script_can_neither_read_nor_steer_the_emulator(
    page, server, live_shop, check_out
):
    page.goto(f"{server.url}/merchant/{live_shop.login}/")  # The tester has the console's cookie.
    script = """<body><script type="module">
        const read = [];
        const textOf = async attempt => { try { return await attempt() } catch { return "" } };
        const add = (tag, values) =>
            document.body.appendChild(Object.assign(document.createElement(tag), values));
        const loaded = element => new Promise(resolve => element.onload = resolve);
        for (const root of ["", "http://127.0.0.1:PORT", "http://localhost:PORT"]) {
            for (const path of ["/control/v1/merchants/LOGIN", "/merchant/LOGIN/"]) {
                const url = root + path, reset = url.replace(/\\/$/, "") + "/reset";
                read.push(await textOf(async () => (await fetch(url)).text()));
                const blind = {method: "POST", mode: "no-cors", credentials: "include"};
                await textOf(() => fetch(reset, blind));

                const frame = add("iframe", {src: url, name: url});
                await loaded(frame);
                read.push(await textOf(() => frame.contentDocument.body.innerHTML));
                add("form", {action: reset, method: "post", target: url}).submit();
                await loaded(frame);
            }
        }
        window.read = read;
        document.title = "Done";
    </script>"""
    check_out(script.replace("PORT", str(server.port)).replace("LOGIN", live_shop.login))
    expect(page).to_have_title("Done")
    read = "".join(page.evaluate("window.read"))
    assert ("is a payment host" in read, live_shop.account["transaction_key"] in read) == (
        True,
        False,
    )
    assert len(live_shop.items("/transactions")) == 1
