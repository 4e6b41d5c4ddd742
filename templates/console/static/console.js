// This script only adds conveniences. In a current browser, every page works without it.

const POLL_MILLISECONDS = 1500;

for (const element of document.querySelectorAll("[data-needs-script]")) element.hidden = false;

// A double click's second half can land on the next page or on a dialog, where the server would take it for a new wish.
document.addEventListener("click", (event) => {
  if (event.detail > 1 && event.target.closest("button")) event.preventDefault();
});

// Browsers from before 2026 may not open or close a dialog by a button's `command`.
if (!("command" in HTMLButtonElement.prototype)) {
  for (const button of document.querySelectorAll("[commandfor]")) {
    const dialog = document.getElementById(button.getAttribute("commandfor"));
    button.addEventListener("click", () => (dialog.open ? dialog.close() : dialog.showModal()));
  }
}

// On a phone each row of a table is a card, whose values need their columns' headings.
for (const table of document.querySelectorAll(".scroll table")) {
  const headings = [...(table.tHead?.rows[0].cells ?? [])].map((cell) => (cell.querySelector(".unseen") ? "" : cell.textContent.trim()));
  for (const row of table.tBodies[0]?.rows ?? []) {
    [...row.cells].forEach((cell, index) => (cell.dataset.label = headings[index] ?? ""));
  }
  table.classList.add("cards");
}

for (const button of document.querySelectorAll("[data-fill]")) {
  button.addEventListener("click", () => {
    for (const [name, value] of Object.entries(JSON.parse(button.dataset.fill))) {
      if (button.form.elements[name]) button.form.elements[name].value = value;
    }
  });
}

for (const button of document.querySelectorAll("[data-copy]")) {
  const label = button.textContent;
  button.addEventListener("click", async () => {
    const code = button.dataset.copy ? document.getElementById(button.dataset.copy) : button.previousElementSibling;
    try {
      await navigator.clipboard.writeText(code.textContent);
      button.textContent = "Copied";
    } catch {
      // Plain HTTP beyond localhost has no clipboard.
      code.closest("details")?.setAttribute("open", "");
      getSelection().selectAllChildren(code);
      button.textContent = "Selected";
    }
    setTimeout(() => (button.textContent = label), 1500);
  });
}

// A double click would send the file twice, and show only the second answer.
for (const button of document.querySelectorAll("form[enctype] button")) {
  button.addEventListener("click", (event) => event.detail > 1 && event.preventDefault());
}

// The server never sends back a card's number or PIN. So a form that has one is posted from here, and keeps it after an error.
document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (!form.querySelector("[data-secret]")) return;
  event.preventDefault();
  const body = new URLSearchParams(new FormData(form));
  const response = await fetch(form.action, { method: "POST", body, headers: { "X-Requested-With": "fetch" } }).catch(() => null);
  if (response?.status === 204) return location.assign(response.headers.get("Location"));
  if (response?.status !== 422) return form.submit(); // The browser shows what went wrong. A repeat does not act twice.
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  const fresh = page.querySelector("[data-secret]").form;
  for (const note of fresh.querySelectorAll("[data-retype]")) note.remove();
  for (const input of fresh.querySelectorAll("[data-secret]")) input.value = form.elements[input.name].value;
  form.replaceWith(fresh);
  fresh.querySelector("[aria-invalid]")?.focus();
});

async function refresh(region, sign) {
  try {
    if (document.hidden) return;
    const response = await fetch(location.href);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const fresh = page.querySelector("[data-live]");
    if (sign) sign.hidden = !fresh;
    if (!fresh || fresh.innerHTML === region.innerHTML) return;
    const focused = region.contains(document.activeElement) && document.activeElement.href;
    region.replaceChildren(...fresh.childNodes);
    [...region.querySelectorAll("a")].find((link) => link.href === focused)?.focus();
  } catch {
    if (sign) sign.hidden = true; // The server is not answering. Keep trying.
  } finally {
    setTimeout(refresh, POLL_MILLISECONDS, region, sign);
  }
}

const region = document.querySelector("[data-live]");
if (region) {
  const sign = document.querySelector("[data-live-sign]");
  if (sign) sign.hidden = false;
  setTimeout(refresh, POLL_MILLISECONDS, region, sign);
}
