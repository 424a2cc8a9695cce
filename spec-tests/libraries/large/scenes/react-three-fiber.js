import { Canvas, useLoader } from '@react-three/fiber';
import { createElement as h, Suspense, useEffect } from 'react';
import { createRoot } from 'react-dom/client';
import { TextureLoader } from 'three';

function Crate({ onReady }) {
  const map = useLoader(TextureLoader, '/checks.png');
  useEffect(() => void onReady(), [onReady]);
  return h(
    'mesh',
    { rotation: [0.5, 0.7, 0], castShadow: true },
    h('boxGeometry', { args: [2, 2, 2] }),
    h('meshStandardMaterial', { map }),
  );
}

export default function crate(container) {
  return new Promise((onReady) => {
    const wall = h(
      'mesh',
      { position: [0, 0, -2], receiveShadow: true },
      h('planeGeometry', { args: [12, 9] }),
      h('meshStandardMaterial', { color: 'steelblue' }),
    );
    const sun = h('directionalLight', { position: [2, 3, 6], intensity: 2.5, castShadow: true });
    createRoot(container).render(
      h(Canvas, { shadows: 'percentage' }, h('ambientLight'), sun, wall, h(Suspense, null, h(Crate, { onReady }))),
    );
  });
}
