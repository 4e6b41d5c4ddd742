// Make Back and Reload ask for the order as it stands, and not repeat a post or show an old page.
history.replaceState(null, "", document.currentScript.dataset.query);
addEventListener("pageshow", (event) => {
  const [navigation] = performance.getEntriesByType("navigation");
  if (event.persisted || navigation?.type === "back_forward") location.reload();
});
