import createScatterplot from 'regl-scatterplot';

export default async function spiral(container) {
  const canvas = container.appendChild(document.createElement('canvas'));
  const plot = createScatterplot({
    canvas,
    pointSize: 7,
    colorBy: 'valueA',
    pointColor: ['#e0603a', '#4aa0e0', '#7ac060'],
  });
  const points = Array.from({ length: 600 }, (_, index) => [
    ...[Math.cos, Math.sin].map((wave) => (Math.sqrt(index) / 25) * wave(index * 2.4)),
    index % 3,
  ]);
  await plot.draw(points);
}
