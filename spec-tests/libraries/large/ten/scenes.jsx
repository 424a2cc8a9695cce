// Five of each of the manual's two tests. Each resolves, once it has drawn, to the function that takes it down.
import { Canvas, invalidate, useFrame } from '@react-three/fiber';
import { Map, setWorkerUrl } from 'maplibre-gl';
import { Suspense, useEffect } from 'react';
import { createRoot } from 'react-dom/client';
import { Crate } from '../manual/Crate.jsx';

setWorkerUrl('/node_modules/maplibre-gl/dist/maplibre-gl-worker.mjs');

function Drawn({ then }) {
  useFrame(then);
  useEffect(() => invalidate(), []);
  return null;
}

function crate(container, index) {
  const root = createRoot(container);
  return new Promise((resolve) => {
    const scene = (
      <Suspense>
        <Crate tilt={index / 10} />
        <Drawn then={() => resolve(() => root.unmount())} />
      </Suspense>
    );
    root.render(<Canvas frameloop="demand">{scene}</Canvas>);
  });
}

async function map(container, index) {
  const map = new Map({ container, style: '/style.json', zoom: 4.5, bearing: index * 10, fadeDuration: 0 });
  await map.once('idle');
  return () => map.remove();
}

export function draw(index) {
  document.body.innerHTML = '<div style="width: 320px; height: 240px"></div>';
  return (index % 2 ? map : crate)(document.querySelector('div'), index);
}
