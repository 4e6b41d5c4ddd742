// Tell the shop what happens on this page, through its communicator page in a hidden iframe.
(() => {
  if (window.parent === window) return; // In a window of its own there is no shop to tell.

  const communicator = document.getElementById("communicator");
  const { url, message } = communicator.dataset;
  const loaded = new Promise((resolve) => {
    communicator.src = url;
    communicator.addEventListener("load", resolve);
  });
  const send = (text) =>
    loaded.then(() => communicator.contentWindow.postMessage(text, new URL(url).origin));

  if (message.startsWith("action=transactResponse")) {
    document.getElementById("divPage").hidden = true; // The shop shows a receipt of its own.
  }

  let lastSize = "";
  new ResizeObserver(() => {
    const size = `width=${window.innerWidth}&height=${document.documentElement.offsetHeight}`;
    if (size !== lastSize) send(`action=resizeWindow&${(lastSize = size)}`);
  }).observe(document.documentElement);

  const cancel = document.getElementById("linkCancel");
  if (cancel) {
    cancel.hidden = false;
    cancel.addEventListener("click", (event) => {
      event.preventDefault();
      send("action=cancel");
    });
  }

  if (message) send(message);
})();
