// Runs one call of npm's `authorizenet`, and prints what the SDK made of the reply.
const { APIContracts: api, APIControllers: controllers } = require("authorizenet");

const [url, name, transactionKey, action, ...args] = process.argv.slice(2);
if (!url.startsWith("http://127.0.0.1:")) throw new Error("not a loopback URL");

function call(method, content) {
  const merchantAuthentication = { name, transactionKey };
  const parts = new api[`${method}Request`]({ merchantAuthentication, ...content });
  // Only a request that starts empty has its keys in the schema's order.
  const request = Object.assign(new api[`${method}Request`](), parts);
  const controller = new controllers[`${method}Controller`](request.getJSON());
  controller.setEnvironment(url);
  return new Promise((resolve) => controller.execute(resolve)).then(() => {
    const reply = new api[`${method}Response`](controller.getResponse());
    if (reply.getMessages().getResultCode() !== "Ok") throw new Error(JSON.stringify(reply));
    return reply;
  });
}

async function pay(amount, cardNumber, splitTenderId) {
  const partial = new api.SettingType({ settingName: "allowPartialAuth", settingValue: "true" });
  const transactionRequest = {
    transactionType: "authCaptureTransaction",
    amount: Number(amount),
    payment: { creditCard: { cardNumber, expirationDate: "1235" } },
    splitTenderId,
    transactionSettings: [partial],
  };
  const response = (await call("CreateTransaction", { transactionRequest })).getTransactionResponse();
  const members = response.getSplitTenderPayments()?.getSplitTenderPayment() ?? [];
  return {
    id: response.getTransId(),
    code: response.getResponseCode(),
    group: response.getSplitTenderId(),
    members: members.map((member) => member.getApprovedAmount()),
  };
}

async function update(splitTenderId, splitTenderStatus) {
  const reply = await call("UpdateSplitTenderGroup", { splitTenderId, splitTenderStatus });
  return reply.getMessages().getMessage()[0].getCode();
}

async function reconcile() {
  const batchId = (await call("GetSettledBatchList", {})).getBatchList().getBatch()[0].getBatchId();
  const batch = (await call("GetBatchStatistics", { batchId })).getBatch();
  const entries = (await call("GetTransactionList", { batchId })).getTransactions().getTransaction();
  const listed = {};
  const statuses = [];
  for (const entry of entries) {
    listed[entry.getTransId()] = entry.getSettleAmount().toFixed(2);
    const details = await call("GetTransactionDetails", { transId: entry.getTransId() });
    statuses.push(details.getTransaction().getTransactionStatus());
  }
  const charged = batch.getStatistics().getStatistic().map((each) => each.getChargeAmount().toFixed(2));
  return { charged, listed, statuses };
}

async function profiles(cardNumber) {
  const payment = { creditCard: { cardNumber, expirationDate: "1235" } };
  const profile = { email: "ada@example.test", paymentProfiles: [{ payment }] };
  const made = await call("CreateCustomerProfile", { profile, validationMode: "testMode" });
  const customerProfileId = made.getCustomerProfileId();
  const [paymentProfileId] = made.getCustomerPaymentProfileIdList().getNumericString();
  const charge = { amount: 100, customerProfileId, customerPaymentProfileId: paymentProfileId };
  const first = await call("CreateCustomerProfileTransaction", {
    transaction: { profileTransAuthCapture: charge },
    extraOptions: "x_allow_partial_auth=true",
  });
  const transactionRequest = {
    transactionType: "authCaptureTransaction",
    amount: 1,
    profile: { customerProfileId, paymentProfile: { paymentProfileId } },
  };
  const second = (await call("CreateTransaction", { transactionRequest })).getTransactionResponse();
  const [found] = (await call("GetCustomerProfile", { customerProfileId })).getProfile().getPaymentProfiles();
  await call("DeleteCustomerProfile", { customerProfileId });
  const mask = found.getPayment().getCreditCard().getCardNumber();
  return { mask, codes: [first.getDirectResponse()[0], second.getResponseCode()] };
}

async function subscribe() {
  const subscription = {
    paymentSchedule: { interval: { length: 1, unit: "months" }, startDate: "2030-02-01", totalOccurrences: 12 },
    amount: 9,
    payment: { creditCard: { cardNumber: "4111111111111111", expirationDate: "1235" } },
    billTo: { firstName: "Ada", lastName: "Tester" },
  };
  const made = { subscriptionId: (await call("ARBCreateSubscription", { subscription })).getSubscriptionId() };
  await call("ARBUpdateSubscription", { ...made, subscription: { name: "Tea club" } });
  const listed = await call("ARBGetSubscriptionList", { searchType: "subscriptionActive" });
  await call("ARBCancelSubscription", made);
  await call("ARBGetSubscription", made);
  const name = listed.getSubscriptionDetails().getSubscriptionDetail()[0].getName();
  return { name, status: (await call("ARBGetSubscriptionStatus", made)).getStatus() };
}

async function accept(customerProfileId) {
  const data = { type: "TOKEN", id: "1", token: { cardNumber: "4111111111111111", expirationDate: "1235" } };
  const opaqueData = (await call("SecurePaymentContainer", { data })).getOpaqueData();
  const transactionRequest = { transactionType: "authCaptureTransaction", amount: 5 };
  const button = new api.SettingType({ settingName: "hostedPaymentButtonOptions", settingValue: '{"text": "Buy"}' });
  const form = await call("GetHostedPaymentPage", { transactionRequest, hostedPaymentSettings: [button] });
  const paid = await call("CreateTransaction", { transactionRequest: { ...transactionRequest, payment: { opaqueData } } });
  return {
    paid: paid.getTransactionResponse().getTransId(),
    form: form.getToken(),
    profile: (await call("GetHostedProfilePage", { customerProfileId })).getToken(),
    clientKey: (await call("GetMerchantDetails", {})).getPublicClientKey(),
  };
}

({ accept, pay, update, reconcile, profiles, subscribe })[action](...args).then((result) => console.log(JSON.stringify(result)));
