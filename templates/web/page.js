// What the shoppers' forms share. Each of them works without it.

// A double click's second half can land on the next page, and would act there too.
addEventListener("click", (event) => {
  if (event.detail > 1 && event.target.closest("button, [type=submit]")) event.preventDefault();
});

// Another site's iframe ignores `autofocus`, and the shop's page stays scrolled to the button.
addEventListener("DOMContentLoaded", () => {
  const news = document.querySelector("[aria-invalid]") ?? document.querySelector(".notice, [autofocus]");
  if (window.parent === window || !news) return;
  news.scrollIntoView({ block: "center" });
  news.focus({ preventScroll: true });
});
