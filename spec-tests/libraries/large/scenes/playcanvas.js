import * as pc from 'playcanvas';

export default async function shapes(container) {
  const app = new pc.Application(container.appendChild(document.createElement('canvas')));
  app.setCanvasFillMode(pc.FILLMODE_FILL_WINDOW);
  app.setCanvasResolution(pc.RESOLUTION_AUTO);
  const asset = await new Promise((resolve, reject) =>
    app.assets.loadFromUrl('/checks.png', 'texture', (error, asset) => (error ? reject(error) : resolve(asset))),
  );
  const material = Object.assign(new pc.StandardMaterial(), { diffuseMap: asset.resource });
  material.update();
  function add(component, options, position) {
    const entity = new pc.Entity();
    entity.addComponent(component, options);
    entity.setPosition(...position);
    app.root.addChild(entity);
    return entity;
  }
  add('camera', { clearColor: new pc.Color(0.15, 0.2, 0.25) }, [0, 2, 4]).lookAt(0, 0.3, 0);
  add(
    'light',
    { castShadows: true, shadowDistance: 10, shadowBias: 0.3, normalOffsetBias: 0.05 },
    [0, 0, 0],
  ).setEulerAngles(45, 30, 0);
  add('render', { type: 'plane' }, [0, 0, 0]).setLocalScale(6, 1, 6);
  ['box', 'sphere', 'cone'].forEach((type, index) => add('render', { type, material }, [index * 1.3 - 1.3, 0.5, 0]));
  app.start();
  await new Promise((resolve) => app.once('frameend', resolve));
}
