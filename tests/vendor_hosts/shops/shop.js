// Pays with the vendor's SDK, at the address that it has built in, and prints the response code.
const { APIControllers: controllers } = require("authorizenet");

const form = new URLSearchParams(process.argv[2]);
const controller = new controllers.CreateTransactionController({
  createTransactionRequest: {
    merchantAuthentication: { name: form.get("x_login"), transactionKey: form.get("x_tran_key") },
    clientId: "", // The SDK fills this in, and the schema wants it here.
    transactionRequest: {
      transactionType: "authCaptureTransaction",
      amount: form.get("x_amount"),
      payment: { creditCard: { cardNumber: form.get("x_card_num"), expirationDate: "1235" } },
    },
  },
});
controller.execute(() => console.log(controller.getResponse().transactionResponse.responseCode));
