// `node play-in-node.js MODULE ROOT...` sends the parent process the picture of a scene on the built package.
import { Socket } from 'node:net';
import { pathToFileURL } from 'node:url';
import { installPage } from 'glassbox-gl/page';
import { toMatchImage } from 'glassbox-gl/testing';

Socket.prototype.connect = () => {
  console.error(new Error('The scene went to the network.'));
  process.exit(1);
};
const [module, ...root] = process.argv.slice(2);
const page = await installPage({ root, width: 320, height: 240 });
document.body.innerHTML = '<div style="position: absolute; left: 0; top: 0; width: 320px; height: 240px"></div>';
const container = document.body.firstChild;
// With GLASSBOX_REPLAY=1 the scene is recorded too, and must replay to the same pixels.
const checkReplays =
  process.env.GLASSBOX_REPLAY &&
  (await import('../replays.js')).recordCanvases(document.createElement('canvas'), await import('glassbox-gl/inspect'));
const { default: scene } = await import(pathToFileURL(module));
await page.until(scene(container), { timeout: Number(process.env.GLASSBOX_SCENE_TIMEOUT ?? 100_000) });
await page.idle();
const picture = page.screenshot(container);
// This throws if an asset has failed to load.
toMatchImage.call({}, picture, picture);
if (checkReplays) checkReplays();
process.send(picture.data, () => process.exit(0));
