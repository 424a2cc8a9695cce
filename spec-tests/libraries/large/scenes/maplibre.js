import { Map, setWorkerUrl } from 'maplibre-gl';

export default async function map(container) {
  setWorkerUrl('/node_modules/maplibre-gl/dist/maplibre-gl-worker.mjs');
  const style = {
    version: 8,
    sources: {
      tiles: { type: 'raster', tiles: [`${location.origin}/tiles/{z}/{x}/{y}.png`], tileSize: 256, maxzoom: 1 },
      districts: { type: 'geojson', data: '/districts.geojson' },
    },
    layers: [
      { id: 'tiles', type: 'raster', source: 'tiles' },
      { id: 'edges', type: 'line', source: 'districts', paint: { 'line-width': 3, 'line-color': 'navy' } },
      {
        id: 'blocks',
        type: 'fill-extrusion',
        source: 'districts',
        paint: { 'fill-extrusion-color': 'wheat', 'fill-extrusion-height': ['*', 9000, ['get', 'value']] },
      },
      {
        id: 'names',
        type: 'symbol',
        source: 'districts',
        layout: { 'text-field': ['get', 'name'], 'text-size': 13, 'text-font': ['Arial'] },
      },
    ],
  };
  await new Map({ container, style, zoom: 4.6, pitch: 40, bearing: 15 }).once('idle');
}
