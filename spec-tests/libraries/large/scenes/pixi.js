import { Application, Assets, Sprite, Text, TilingSprite } from 'pixi.js';

export default async function title(container) {
  const app = new Application();
  await app.init({ resizeTo: container, background: 0x26303f, preference: 'webgl' });
  container.append(app.canvas);
  const [checks, ball] = await Promise.all([Assets.load('/checks.png'), Assets.load('/ball.png')]);
  const { family } = await Assets.load('/node_modules/@fontsource/tinos/files/tinos-latin-700-italic.woff2');
  app.stage.addChild(
    new TilingSprite({ texture: checks, y: 150, width: 320, height: 90 }),
    new Sprite({ texture: ball, x: 240, y: 100, scale: 2, rotation: 0.3 }),
    new Text({
      text: 'Level complete',
      x: 10,
      y: 8,
      style: { fontSize: 36, fill: 'gold', stroke: { color: 'brown', width: 4 } },
    }),
    new Text({
      text: 'A loaded font, wrapped over two lines',
      x: 10,
      y: 70,
      style: { fontFamily: family, fontSize: 22, fill: 'white', wordWrap: true, wordWrapWidth: 220 },
    }),
  );
  app.render();
}
