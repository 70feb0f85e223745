// Steps through frames that Python has computed. No valuation is done here.
document.querySelectorAll(".cs-slider:not([data-live])").forEach((root) => {
  root.dataset.live = "";
  root.querySelector(".cs-idle").remove();
  const { frames, pieces } = JSON.parse(root.querySelector("script").textContent);
  const input = root.querySelector("input");
  const show = (frame) => {
    input.setAttribute("aria-valuetext", frame.label);
    root.querySelector(".cs-value").textContent = frame.label;
    root.querySelector(".cs-readout").textContent = frame.readout;
    root.querySelectorAll("td").forEach((td, i) => (td.textContent = frame.cells[i]));
    root.querySelectorAll("[data-piece]").forEach((g, i) => (g.innerHTML = pieces[frame.pieces[i]]));
  };
  const follow = () => show(frames[Math.round((input.value - input.min) / input.step)]);
  input.addEventListener("input", follow);
  root.querySelector("button")?.addEventListener("click", () => {
    input.value = frames.at(-1).at;
    show(frames.at(-1));
  });
  follow();
});
