"""A shop that takes payment in the old ways and the new, side by side, split tender included.

Start Tenderbox with `make run`, start this with `make shop`, and open http://127.0.0.1:8296.
It finds the gateway by TENDERBOX_PORT or GATEWAY_URL. `make shop ARGS="--port 9001"` moves it.
"""

from flask import Flask, render_template
from flask.typing import ResponseReturnValue

from . import accept, classic, webhooks
from .account import GATEWAY, LOGIN
from .orders import PRICE, Order, back_to, find_order, orders

app = Flask(__name__)
for module in (classic, accept, webhooks):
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
    return render_template(
        "order.html",
        order=order,
        gateway=GATEWAY,
        signed=classic.signed(order),
        auth_data={"apiLoginID": LOGIN, "clientKey": accept.client_key()},
    )
