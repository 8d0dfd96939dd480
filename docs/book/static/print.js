// Paper is white, and holds every figure, even those that the reader never scrolled to.
"use strict";

window.addEventListener("beforeprint", () => {
  const page = document.documentElement.dataset;
  const { theme } = page;
  page.theme = "light";
  window.addEventListener("afterprint", () => (page.theme = theme), { once: true });
  for (const image of document.images) image.loading = "eager";
});
