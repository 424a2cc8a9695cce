import Plotly from 'plotly.js-dist-min';

export default async function surface(container) {
  const steps = Array.from({ length: 24 }, (_, index) => index / 4 - 3);
  const z = steps.map((y) => steps.map((x) => Math.cos(Math.hypot(x, y) * 1.5)));
  await Plotly.newPlot(
    container,
    [{ type: 'surface', z, showscale: false }],
    { margin: { l: 0, r: 0, t: 0, b: 0 }, font: { family: 'Arial' } },
    { displayModeBar: false },
  );
}
