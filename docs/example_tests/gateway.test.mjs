// Run it with: tenderbox run -- node --test gateway.test.mjs

import assert from "node:assert/strict";
import { test } from "node:test";

const url = process.env.TENDERBOX_URL || "http://127.0.0.1:8295";
const headers = { Authorization: `Bearer ${process.env.TENDERBOX_ADMIN_TOKEN ?? ""}` };

async function send(method, path, body) {
  const response = await fetch(url + path, { method, headers, body });
  const text = await response.text();
  if (!response.ok) throw new Error(text);
  return text;
}

/** Make a new merchant on the server that TENDERBOX_URL names. */
async function newMerchant() {
  const account = JSON.parse(await send("POST", "/control/v1/merchants"));
  return {
    /** Call the control API, by a path below this merchant. */
    async call(method, path, body) {
      const answer = await send(method, `/control/v1/merchants/${account.login}${path}`, JSON.stringify(body));
      return answer && JSON.parse(answer);
    },
    /** Pay as a shop would, and return the reply's fields. Call your shop in its place. */
    async pay(fields) {
      const keys = { x_login: account.login, x_tran_key: account.transaction_key };
      const form = new URLSearchParams({ ...keys, x_card_num: "4111111111111111", x_exp_date: "1249", ...fields });
      return (await send("POST", "/gateway/transact.dll", form)).split(",");
    },
  };
}

test("a short card is held for the rest", async () => {
  const tenderbox = await newMerchant();
  const card = await tenderbox.call("POST", "/cards", { balance: "30.00" });
  await tenderbox.call("PATCH", "/settings", { allow_partial_auth: true });
  await tenderbox.pay({ x_amount: "100.00", x_card_num: card.number, x_invoice_num: "A-17" });

  const [payment] = (await tenderbox.call("GET", "/transactions?invoice_number=A-17")).items;
  assert.deepEqual([payment.status, payment.amount], ["held", "30.00"]);
});

test("a retry after a decline goes through", async () => {
  const tenderbox = await newMerchant();
  await tenderbox.call("POST", "/faults", { action: "reason", reason_code: 2 });

  assert.equal((await tenderbox.pay({ x_amount: "50.00" }))[0], "2");
  assert.equal((await tenderbox.pay({ x_amount: "50.00" }))[0], "1");
});

test("the payment stands when its Silent Post is lost", async () => {
  const tenderbox = await newMerchant();
  await tenderbox.call("PATCH", "/settings", { silent_post_url: "http://127.0.0.1:8000/silent-post" });
  await tenderbox.call("POST", "/faults", { action: "drop_delivery" });
  await tenderbox.pay({ x_amount: "50.00" });

  const [lost] = (await tenderbox.call("GET", "/deliveries?status=failed&wait=10")).items;
  assert.equal((await tenderbox.call("GET", `/transactions/${lost.transaction_id}`)).status, "captured");
});
