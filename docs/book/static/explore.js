// Sliders with no kernel. Each setting has a picture, which is fetched when it is first wanted.
document.addEventListener("DOMContentLoaded", () => {
  for (const box of document.querySelectorAll(".wlc-explore")) {
    const inputs = [...box.querySelectorAll("input")];
    const label = (input) => {
      const text = JSON.parse(input.dataset.readouts)[input.value];
      input.nextElementSibling.textContent = text;
      input.setAttribute("aria-valuetext", text);
    };
    inputs.forEach(label);
    box.addEventListener("input", (event) => {
      label(event.target);
      const name = inputs.map((input) => input.value).join("-");
      box.querySelector("img").src = `${box.dataset.frames}${name}.png`;
    });
  }
});
