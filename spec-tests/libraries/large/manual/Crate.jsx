import { useFrame, useLoader } from '@react-three/fiber';
import { useRef } from 'react';
import { TextureLoader } from 'three';

export function Crate({ tilt = 0.5 }) {
  const mesh = useRef();
  useFrame((_, seconds) => (mesh.current.rotation.y += seconds));
  return (
    <mesh ref={mesh} rotation={[tilt, 0.6, 0]}>
      <hemisphereLight intensity={3} />
      <boxGeometry args={[3, 3, 3]} />
      <meshStandardMaterial map={useLoader(TextureLoader, '/checks.png')} />
    </mesh>
  );
}
