// Pays part of an order from a stored card with npm's `auth-net-cim`, which calls only port 443.
const { promisify } = require("util");
const Types = require("auth-net-types");

const [api, key, cardNumber] = process.argv.slice(2);
const cim = new (require("auth-net-cim"))({ api, key, sandbox: true });
const call = (name, ...given) => promisify(cim[name].bind(cim))(...given);

async function main() {
  const customerProfile = new Types.Customer({ email: "ada@example.test" });
  const { customerProfileId } = await call("createCustomerProfile", { customerProfile });
  const paymentProfile = { payment: new Types.Payment({ creditCard: { cardNumber, expirationDate: "2035-12" } }) };
  const { customerPaymentProfileId } = await call("createCustomerPaymentProfile", { customerProfileId, paymentProfile });
  cim.extraOptions = "x_allow_partial_auth=true";
  const order = { amount: 100, customerProfileId, customerPaymentProfileId };
  const reply = (await call("createCustomerProfileTransaction", "AuthCapture", order)).directResponse.split(",");
  await call("updateSplitTenderGroup", { splitTenderId: reply[52], splitTenderStatus: "completed" });
  console.log(reply[0], reply[9]);
}

main();
