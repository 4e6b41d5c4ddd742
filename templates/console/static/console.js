// Conveniences only. Every page works without them.

const POLL_MILLISECONDS = 1500;

// On a phone the menu is a strip that scrolls sideways.
const current = document.querySelector(".menu [aria-current]");
if (current) current.parentElement.scrollLeft = current.offsetLeft - 48;

for (const button of document.querySelectorAll("[data-copy]")) {
  button.hidden = false;
  button.addEventListener("click", async () => {
    const code = button.previousElementSibling;
    try {
      await navigator.clipboard.writeText(code.textContent);
      button.textContent = "Copied";
    } catch {
      // Plain HTTP beyond localhost has no clipboard.
      getSelection().selectAllChildren(code);
      button.textContent = "Selected";
    }
    setTimeout(() => (button.textContent = "Copy"), 1500);
  });
}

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
