// A closed cylindrical tank with a standard diameter and the least sheet metal. The numbers are made up.
import { Model, solve } from "@discreta/solver";

const form = document.querySelector("form");
const output = document.querySelector("output");

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const model = new Model("tank");
  const diameter = model.standardSize("diameter", [1, 1.5, 2, 2.5, 3, 4]);
  const height = model.continuous("height", { lower: 1, upper: 8 });
  const end = diameter.pow(2).times(Math.PI / 4);
  model.require(end.times(height).ge(form.elements.volume.valueAsNumber));
  model.minimize(end.times(2).plus(diameter.times(height).times(Math.PI)));

  const result = await solve(model);
  output.textContent =
    result.objective === null
      ? result.status
      : `${result.status}: ${result.value(diameter)} m across, ${result.value(height).toFixed(2)} m high`;
});
