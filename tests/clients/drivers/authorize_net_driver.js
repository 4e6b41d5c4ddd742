// Runs one story with npm's `authorize-net`, and prints what it made of the replies.
const [url, API_LOGIN_ID, TRANSACTION_KEY, action] = process.argv.slice(2);
if (!url.startsWith("http://127.0.0.1:")) throw new Error("not a loopback URL");
const gateway = require("authorize-net")({ API_LOGIN_ID, TRANSACTION_KEY });
gateway.endpoint = url;
const card = { creditCardNumber: "4111111111111111", expirationYear: 2035, expirationMonth: 4, cvv2: "900" };

async function profiles() {
  const { profileId } = await gateway.createCustomerProfile(card, { billingEmailAddress: "ada@example.test" });
  const { transactionId } = await gateway.chargeCustomer({ amount: "5.00" }, { profileId });
  return { profileId, transactionId };
}

async function subscribe() {
  const plan = { amount: "9", startingDate: "2030-02-01", iterationCount: 12 };
  const payer = { billingFirstName: "Ada", billingLastName: "Tester" };
  return (await gateway.createSubscription(card, payer, plan)).subscriptionId;
}

({ profiles, subscribe })[action]().then((result) => console.log(JSON.stringify(result)));
