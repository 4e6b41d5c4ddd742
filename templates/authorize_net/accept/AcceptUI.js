// Tenderbox's AcceptUI.js: opens a payment dialog from the shop's button, and returns a nonce.
(() => {
  "use strict";

  const dialogUrl = new URL("acceptMain/acceptMain.html", document.currentScript.src);
  const STYLE = `
    #AcceptUIBackground, #AcceptUIContainer { display: none; position: fixed; z-index: 2147483000; }
    #AcceptUIBackground.show, #AcceptUIContainer.show { display: block; }
    #AcceptUIBackground { inset: 0; background: #0008; }
    #AcceptUIContainer { top: 50%; left: 50%; width: min(26rem, 100vw); max-height: 100vh; transform: translate(-50%, -50%); }
    #AcceptUIContainer iframe { display: block; width: 100%; height: 36rem; max-height: 100vh; border: 0; border-radius: 10px; background: #fff; }`;

  function add(parent, tag, properties) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
  }

  function jsonIn(button, attribute) {
    try {
      return JSON.parse(button.getAttribute(attribute)) ?? {};
    } catch {
      console.warn(`AcceptUI: ${attribute} is not JSON, so it was ignored.`);
      return {};
    }
  }

  const settingsOf = (button) => ({
    authData: {
      apiLoginID: button.getAttribute("data-apiLoginID"),
      clientKey: button.getAttribute("data-clientKey"),
    },
    buttonText: button.getAttribute("data-acceptUIFormBtnTxt"),
    headerText: button.getAttribute("data-acceptUIFormHeaderTxt"),
    billing: jsonIn(button, "data-billingAddressOptions"),
    payment: jsonIn(button, "data-paymentOptions"),
    pageProtocol: location.protocol,
  });

  function start() {
    window.AcceptUI = {};
    const button = document.querySelector(".AcceptUI");
    if (!button) return console.warn("AcceptUI: the page has no element of class AcceptUI.");

    // A page that loads this script again gets a new dialog.
    for (const old of document.querySelectorAll("#AcceptUIBackground, #AcceptUIContainer")) old.remove();
    add(document.head, "style", { textContent: STYLE });
    const background = add(document.body, "div", { id: "AcceptUIBackground" });
    const container = add(document.body, "div", { id: "AcceptUIContainer" });
    const frame = add(container, "iframe", { src: dialogUrl, title: "Payment" });
    const loaded = new Promise((resolve) => frame.addEventListener("load", resolve));
    const show = (isShown) => [background, container].forEach((each) => each.classList.toggle("show", isShown));

    button.addEventListener("click", async (event) => {
      event.preventDefault();
      await loaded;
      frame.contentWindow?.postMessage(settingsOf(button), dialogUrl.origin);
      show(true);
      frame.focus();
    });
    window.addEventListener("message", ({ source, origin, data }) => {
      if (source !== frame.contentWindow || origin !== dialogUrl.origin) return;
      if (data.height) return (frame.style.height = `${data.height}px`);
      show(false);
      if (data.response) window[button.getAttribute("data-responseHandler")](data.response);
    });
  }

  if (document.readyState === "complete") start();
  else window.addEventListener("load", start);
})();
