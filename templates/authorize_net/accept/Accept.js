// Tenderbox's Accept.js: exchanges a card or a bank account for a nonce. No money moves.
(() => {
  "use strict";

  const TEXTS = {
    "04": "Please provide mandatory field to library.",
    "05": "Please provide valid credit card number.",
    "06": "Please provide valid expiration month.",
    "07": "Please provide valid expiration year.",
    "08": "Expiration date must be in the future.",
    "10": "Please provide valid apiloginid.",
    "14": "Accept.js encryption failed.",
    "15": "Please provide valid CVV.",
    "16": "Please provide valid Zip code.",
    "17": "Please provide valid card holder name.",
    "18": "Client key is required.",
    "23": "Please provide either card information or bank information.",
    "24": "Please provide valid account number.",
    "25": "Please provide valid routing number.",
    "26": "Please provide valid account holder name.",
    "27": "Please provide valid account type.",
  };
  const RENAMED = { E00001: "E_WC_19", E00003: "E_WC_20", E00007: "E_WC_21", E00059: "E_WC_22" };
  // Shops' content security policies allow these hosts, and not the script's own.
  const API_HOSTS = {
    "js.authorize.net": "api2.authorize.net",
    "jstest.authorize.net": "apitest.authorize.net",
  };

  const apiUrl = new URL("../xml/v1/request.api", document.currentScript.src);
  apiUrl.hostname = API_HOSTS[apiUrl.hostname] ?? apiUrl.hostname;

  const text = (value) => String(value ?? "");
  const monthOf = (card) => text(card.month).padStart(2, "0");
  const failure = (messages) => ({ messages: { resultCode: "Error", message: messages } });
  const localFailure = (codes) =>
    failure(codes.map((code) => ({ code: `E_WC_${code}`, text: TEXTS[code] })));

  function isCardNumber(typed) {
    const digits = typed.replace(/[\s.,:-]/g, "");
    const weighted = [...digits].reverse().map((digit, at) => (at % 2 ? "0246813579"[digit] : digit));
    return /^\d{13,16}$/.test(digits) && weighted.reduce((sum, each) => sum + +each, 0) % 10 === 0;
  }

  function isOver(year, month) {
    return new Date(+year + (year.length === 2 ? 2000 : 0), +month) <= new Date();
  }

  // Each check is a code and whether it fails, in the order in which the vendor lists them.
  const authChecks = (auth) => [
    ["10", !text(auth.apiLoginID)],
    ["18", !text(auth.clientKey)],
  ];

  function cardChecks(card, auth) {
    const [year, month] = [text(card.year), monthOf(card)];
    const [isYear, isMonth] = [/^(\d\d){1,2}$/.test(year), /^(0[1-9]|1[0-2])$/.test(month)];
    return [
      ["05", !isCardNumber(text(card.cardNumber))],
      ["07", !isYear],
      ["08", isYear && isOver(year, isMonth ? month : "12")],
      ["06", !isMonth],
      ...authChecks(auth),
      ["15", !/^(\d{3,4})?$/.test(text(card.cardCode))],
      ["16", text(card.zip).length > 20],
      ["17", text(card.fullName).length > 64],
    ];
  }

  const bankChecks = (bank, auth) => [
    ["24", !/^\d{1,17}$/.test(text(bank.accountNumber))],
    ["25", !/^\d{9}$/.test(text(bank.routingNumber))],
    ["26", text(bank.nameOnAccount).length > 22],
    ["27", !["checking", "savings", "businessChecking"].includes(bank.accountType)],
    ...authChecks(auth),
  ];

  function failedChecks({ authData, cardData, bankData }) {
    if (!authData || !(cardData || bankData)) return ["04"];
    if (cardData && bankData) return ["23"];
    const checks = cardData ? cardChecks(cardData, authData) : bankChecks(bankData, authData);
    return checks.filter(([, fails]) => fails).map(([code]) => code);
  }

  // The API wants its keys in this order. JSON leaves out those that are undefined.
  function paymentOf({ cardData: card, bankData: bank }) {
    if (bank) {
      const names = ["accountType", "routingNumber", "accountNumber", "nameOnAccount"];
      return { bankToken: Object.fromEntries(names.map((name) => [name, text(bank[name])])) };
    }
    const token = {
      cardNumber: text(card.cardNumber), // As typed, spaces and all, like the vendor's script.
      expirationDate: monthOf(card) + text(card.year),
      cardCode: text(card.cardCode) || undefined,
      zip: text(card.zip) || undefined,
      fullName: text(card.fullName) || undefined,
    };
    return { token };
  }

  // A page on plain HTTP lacks crypto.randomUUID.
  const newGuid = () =>
    "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx".replace(/x/g, () => Math.floor(Math.random() * 16).toString(16));

  async function requestNonce(data) {
    const { apiLoginID, clientKey } = data.authData;
    const request = {
      merchantAuthentication: { name: text(apiLoginID), clientKey: text(clientKey) },
      // The merchant's settings say whether plain HTTP will do. AcceptUI names the shop's page.
      clientId: `Accept.js on ${data.pageProtocol ?? location.protocol}`,
      data: { type: "TOKEN", id: newGuid(), ...paymentOf(data) },
    };
    const response = await fetch(apiUrl, {
      method: "POST",
      headers: { "Content-Type": "application/json; charset=utf-8" },
      body: JSON.stringify({ securePaymentContainerRequest: request }),
    });
    const { opaqueData, messages } = await response.json();
    if (messages.resultCode !== "Ok") {
      return failure(messages.message.map((each) => ({ ...each, code: RENAMED[each.code] ?? each.code })));
    }
    const message = [{ code: "I_WC_01", text: "Successful." }];
    return { opaqueData, messages: { resultCode: "Ok", message } };
  }

  function dispatchData(data, callback) {
    const answer = (response) => (typeof callback === "function" ? callback : window[callback])(response);
    const codes = failedChecks(data ?? {});
    if (codes.length) {
      answer(localFailure(codes));
    } else {
      requestNonce(data).catch(() => localFailure(["14"])).then(answer);
    }
  }

  window.Accept = { dispatchData };
})();
