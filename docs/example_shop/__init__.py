"""A shop that takes payment in the old ways and the new, side by side, split tender included.

Start Tenderbox with `make run`, start this with `make shop`, and open http://127.0.0.1:8296.
It finds the gateway by TENDERBOX_PORT or GATEWAY_URL. `make shop ARGS="--port 9001"` moves it.

Read `payments.py` first: it is the one place where a payment is booked, however it was made.
"""

from flask import Flask, render_template
from flask.typing import ResponseReturnValue

from . import accept, api, back_office, classic, payments, webhooks
from .account import GATEWAY, LOGIN
from .orders import PRICE, Order, back_to, find_order, orders

app = Flask(__name__)
for module in (classic, accept, webhooks, back_office):
    app.register_blueprint(module.pages)


@app.get("/")
def home() -> str:
    return render_template("home.html", price=PRICE)


@app.post("/orders")
def create_order() -> ResponseReturnValue:
    order = Order()
    orders[order.number] = order
    return back_to(order)


@app.get("/orders/<number>")
def show_order(number: str) -> str:
    order = find_order(number)
    if order.is_unfinished:  # The shopper may have paid or cancelled on the gateway's own form.
        payments.book(order)
    return render_template(
        "order.html",
        order=order,
        gateway=GATEWAY,
        signed=classic.signed(order),
        auth_data={"apiLoginID": LOGIN, "clientKey": accept.client_key()},
    )


@app.post("/orders/<number>/cancel")
def cancel_order(number: str) -> ResponseReturnValue:
    order = find_order(number)
    payments.cancel(order)
    return back_to(order)


@app.errorhandler(api.GatewayError)
def gateway_unavailable(error: api.GatewayError) -> ResponseReturnValue:
    app.logger.warning("%s", error)
    return render_template("unavailable.html"), 503
