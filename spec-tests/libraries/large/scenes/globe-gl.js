import Globe from 'globe.gl';

export default async function globe(container) {
  const { features } = await (await fetch('/districts.geojson')).json();
  const places = features.map(({ properties: { value } }) => ({
    lat: value * 9 - 50,
    lng: ((value * 47) % 120) - 60,
    value,
  }));
  await new Promise((resolve) =>
    new Globe(container, { animateIn: false })
      .globeImageUrl('/node_modules/cesium/Build/Cesium/Assets/Textures/moonSmall.jpg')
      .pointsData(places)
      .pointRadius(3)
      .pointAltitude(({ value }) => value / 30)
      .pointsTransitionDuration(0)
      .onGlobeReady(resolve),
  );
  for (let frame = 0; frame < 10; frame++) await new Promise(requestAnimationFrame);
}
