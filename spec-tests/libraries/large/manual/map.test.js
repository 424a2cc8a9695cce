import { installPage } from 'glassbox-gl/page';
import { Map, setWorkerUrl } from 'maplibre-gl';

setWorkerUrl('/node_modules/maplibre-gl/dist/maplibre-gl-worker.mjs');

test('the map shows the districts', async () => {
  const page = await installPage({ clock: 'fixed' });
  document.body.innerHTML = '<div id="map" style="width: 320px; height: 240px"></div>';
  const map = new Map({ container: 'map', style: '/style.json', zoom: 4.5 });
  await page.until(map.once('idle'));
  expect(map.getCanvas()).toMatchImage();
  map.remove();
});
