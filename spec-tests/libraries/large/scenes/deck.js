import { Deck } from '@deck.gl/core';
import { ArcLayer, BitmapLayer, GeoJsonLayer, TextLayer } from '@deck.gl/layers';

export default function layers(parent) {
  const layers = [
    new BitmapLayer({ id: 'ground', image: '/checks.png', bounds: [-5, -4, 5, 4] }),
    new GeoJsonLayer({
      id: 'districts',
      data: '/districts.geojson',
      extruded: true,
      getElevation: ({ properties }) => properties.value * 9000,
      getFillColor: [90, 160, 220],
    }),
    new ArcLayer({
      id: 'arcs',
      data: [-2, 0, 2],
      getSourcePosition: (y) => [-4, y],
      getTargetPosition: (y) => [4, -y],
      getWidth: 3,
      getSourceColor: [255, 0, 0],
      getHeight: 0.4,
    }),
    new TextLayer({
      id: 'title',
      data: ['Districts'],
      getText: (text) => text,
      getPosition: [0, -3.2, 1e4],
      getSize: 22,
      fontFamily: 'Arial',
    }),
  ];
  return new Promise((resolve, onError) => {
    const deck = new Deck({
      parent,
      layers,
      onError,
      initialViewState: { longitude: 0, latitude: 0, zoom: 4.3, pitch: 40 },
      onAfterRender: () => deck.props.layers.every((layer) => layer.isLoaded) && resolve(),
    });
  });
}
