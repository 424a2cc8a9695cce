import GeoJSON from 'ol/format/GeoJSON.js';
import WebGLTileLayer from 'ol/layer/WebGLTile.js';
import WebGLVectorLayer from 'ol/layer/WebGLVector.js';
import Map from 'ol/Map.js';
import ImageTile from 'ol/source/ImageTile.js';
import VectorSource from 'ol/source/Vector.js';
import View from 'ol/View.js';

export default function map(target) {
  const tiles = new WebGLTileLayer({
    source: new ImageTile({ url: '/tiles/{z}/{x}/{y}.png', minZoom: 1, maxZoom: 1, transition: 0 }),
    style: { saturation: -0.4 },
  });
  const districts = new WebGLVectorLayer({
    source: new VectorSource({ url: '/districts.geojson', format: new GeoJSON() }),
    style: {
      'fill-color': ['interpolate', ['linear'], ['get', 'value'], 0, 'yellow', 11, 'purple'],
      'stroke-color': 'white',
      'stroke-width': 2,
    },
  });
  const map = new Map({
    target,
    layers: [tiles, districts],
    view: new View({ center: [0, 0], zoom: 5.5, rotation: 0.2 }),
  });
  return new Promise((resolve) => map.once('rendercomplete', resolve));
}
