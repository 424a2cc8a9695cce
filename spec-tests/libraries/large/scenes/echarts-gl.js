const load = (src) =>
  new Promise((onload) => document.head.append(Object.assign(document.createElement('script'), { src, onload })));

export default async function bars(container) {
  await load('/node_modules/echarts/dist/echarts.min.js');
  await load('/node_modules/echarts-gl/dist/echarts-gl.min.js');
  const data = Array.from({ length: 36 }, (_, index) => [index % 6, Math.floor(index / 6), 2 + ((index * 7) % 9)]);
  echarts.init(container).setOption({
    animation: false,
    title: { text: 'Visits' },
    visualMap: { show: false, max: 10, inRange: { color: ['#36a', '#fd6', '#a02'] } },
    xAxis3D: {},
    yAxis3D: {},
    zAxis3D: {},
    grid3D: { temporalSuperSampling: { enable: false } },
    series: [{ type: 'bar3D', data, shading: 'lambert' }],
  });
  for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
}
