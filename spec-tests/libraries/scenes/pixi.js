import { BlurFilter, BufferImageSource, Container, Graphics, Sprite, Texture, WebGLRenderer } from 'pixi.js';

/** Sprites, vector shapes, a stencil mask and a filter. */
export default async function sprites(canvas) {
  const renderer = new WebGLRenderer();
  await renderer.init({ canvas, width: canvas.width, height: canvas.height, antialias: true, background: 0x26303f });
  const resource = new Uint8Array(32 * 32 * 4).map((_, index) => {
    const distance = Math.hypot(((index >> 2) % 32) - 15.5, Math.floor(index / 128) - 15.5);
    return Math.max(0, Math.min(255, (16 - distance) * 40));
  });
  const texture = new Texture({
    source: new BufferImageSource({ resource, width: 32, height: 32, alphaMode: 'premultiplied-alpha' }),
  });
  const stage = new Container();
  const swarm = stage.addChild(new Container());
  for (let index = 0; index < 400; index++) {
    const [radius, angle] = [9 * Math.sqrt(index), index * 2.4];
    const tint = [0xe0603a, 0x4aa0e0, 0x7ac060][index % 3];
    swarm.addChild(
      new Sprite({
        texture,
        tint,
        anchor: 0.5,
        scale: 0.6,
        x: 190 + radius * Math.cos(angle),
        y: 180 + radius * Math.sin(angle),
      }),
    );
  }
  swarm.mask = stage.addChild(new Graphics().star(190, 180, 7, 175, 120).fill(0xffffff));
  stage.addChild(new Graphics().roundRect(410, 30, 190, 130, 24).fill(0xf0c040).stroke({ width: 8, color: 0xffffff }));
  stage.addChild(new Graphics().circle(505, 260, 60).fill(0xe060a0)).filters = [new BlurFilter({ strength: 8 })];
  return { gl: renderer.gl, frame: () => renderer.render(stage) };
}
