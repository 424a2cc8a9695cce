import { Canvas } from '@react-three/fiber';
import { installPage } from 'glassbox-gl/page';
import { createRoot } from 'react-dom/client';
import { Crate } from './Crate.jsx';

test('the crate has its texture', async () => {
  const page = await installPage({ clock: 'fixed' });
  document.body.innerHTML = '<div style="width: 320px; height: 240px"></div>';
  const root = createRoot(document.querySelector('div'));
  root.render(<Canvas children={<Crate />} />);
  await page.idle();
  expect(document.querySelector('canvas')).toMatchImage();
  root.unmount();
});
