import { installPage } from 'glassbox-gl/page';
import { draw } from './scenes.jsx';

test.each([...Array(10).keys()])('picture %d', async (index) => {
  const page = await installPage({ clock: 'fixed' });
  const takeDown = await page.until(draw(index));
  expect(document.querySelector('canvas')).toMatchImage(`../out/ten/page-${index}.png`);
  takeDown();
});
