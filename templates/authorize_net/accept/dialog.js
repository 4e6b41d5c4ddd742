// This runs AcceptUI's dialog. The shop's page sends its settings, and is sent the result.
(() => {
  const form = document.getElementById("dialog");
  const element = (id) => document.getElementById(id);
  const value = (name) => form.elements[name].value.trim();
  const digits = (name) => value(name).replace(/[\s.,:-]/g, "");
  // Each of Accept.js's own errors is shown at its input. Any other goes to the shop.
  const INPUTS = {
    E_WC_05: "cardNumber", E_WC_06: "expiry", E_WC_07: "expiry", E_WC_08: "expiry", E_WC_15: "cardCode",
    E_WC_16: "zip", E_WC_17: "lastName", E_WC_24: "accountNumber", E_WC_25: "routingNumber", E_WC_26: "nameOnAccount",
  };
  let settings, shopOrigin;

  const tellShop = (message) => window.parent.postMessage(message, shopOrigin);

  function showErrors(errors) {
    for (const span of form.querySelectorAll(".error")) {
      const input = span.previousElementSibling;
      span.textContent = errors[input.name] ?? "";
      input.ariaInvalid = errors[input.name] ? "true" : null;
    }
    form.querySelector("[aria-invalid]")?.focus();
  }

  function open({ source, origin, data }) {
    if (source !== window.parent || !data?.authData) return;
    [settings, shopOrigin] = [data, origin === "null" ? "*" : origin];
    const { showCreditCard = true, showBankAccount = false } = settings.payment;
    form.reset();
    showErrors({});
    element("header").textContent = settings.headerText || "Card Information";
    element("btnSubmit").textContent = settings.buttonText || "Submit";
    element("methods").hidden = !(showCreditCard && showBankAccount);
    element("billing").hidden = settings.billing.show === false;
    form.elements.payBy.value = showBankAccount && !showCreditCard ? "bank" : "card";
    requestAnimationFrame(() => form.elements[value("payBy") === "bank" ? "accountNumber" : "cardNumber"].focus());
  }

  function typedPayment() {
    if (value("payBy") === "bank") {
      const numbers = { accountNumber: digits("accountNumber"), routingNumber: digits("routingNumber") };
      return { bankData: { ...numbers, nameOnAccount: value("nameOnAccount"), accountType: value("accountType") } };
    }
    const [, month = "", year = ""] = /^(\d\d?)\D*(\d\d|\d{4})$/.exec(value("expiry")) ?? [];
    const fullName = `${value("firstName")} ${value("lastName")}`.trim();
    return { cardData: { cardNumber: digits("cardNumber"), month, year, cardCode: value("cardCode"), zip: value("zip"), fullName } };
  }

  function finish(response, { cardData: card }) {
    const messages = response.messages.message.filter(({ code }) => code in INPUTS);
    element("btnSubmit").disabled = false;
    showErrors(Object.fromEntries(messages.map(({ code, text }) => [INPUTS[code], text])));
    if (messages.length) return;
    if (response.opaqueData && card) {
      response.encryptedCardData = {
        cardNumber: card.cardNumber.slice(-4).padStart(card.cardNumber.length, "X"),
        expDate: `${card.month.padStart(2, "0")}/${card.year.slice(-2)}`,
        bin: card.cardNumber.slice(0, 6),
      };
    }
    if (response.opaqueData) {
      response.customerInformation = { firstName: value("firstName"), lastName: value("lastName") };
    }
    form.reset();
    tellShop({ response });
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const isRequired = settings.billing.required && !element("billing").hidden;
    const missing = ["firstName", "lastName", "zip"].filter((name) => isRequired && !value(name));
    if (missing.length) return showErrors(Object.fromEntries(missing.map((name) => [name, "Please fill this in."])));
    const { authData, pageProtocol } = settings;
    const payment = typedPayment();
    element("btnSubmit").disabled = true; // A double click would give the shop two nonces.
    Accept.dispatchData({ authData, pageProtocol, ...payment }, (response) => finish(response, payment));
  });

  for (const button of document.querySelectorAll(".test-cards button")) {
    button.addEventListener("click", () => {
      if (!element("methods").hidden) form.elements.payBy.value = "card";
      element("cardNumber").value = button.value;
      element("expiry").value = `12/${(new Date().getFullYear() + 5) % 100}`;
      element("cardCode").value = "123";
    });
  }
  element("close").addEventListener("click", () => tellShop({}));
  window.addEventListener("keydown", ({ key }) => key === "Escape" && tellShop({}));
  window.addEventListener("message", open);
  new ResizeObserver(() => {
    const height = document.documentElement.offsetHeight;
    if (shopOrigin && height) tellShop({ height });
  }).observe(document.documentElement);
})();
