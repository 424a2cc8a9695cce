import * as ex from 'excalibur';

export default async function game(container) {
  const canvasElement = container.appendChild(document.createElement('canvas'));
  const engine = new ex.Engine({
    canvasElement,
    displayMode: ex.DisplayMode.FillContainer,
    configurePerformanceCanvas2DFallback: { allow: false },
  });
  const checks = new ex.ImageSource('/checks.png');
  await checks.load();
  const crate = new ex.Actor({ x: 100, y: 140, rotation: 0.3 });
  crate.graphics.use(checks.toSprite());
  engine.add(crate);
  engine.add(new ex.Actor({ x: 240, y: 150, radius: 45, color: ex.Color.Orange }));
  engine.add(
    new ex.Label({
      text: 'Stage one',
      x: 20,
      y: 15,
      font: new ex.Font({ family: 'Arial', size: 28, color: ex.Color.White }),
    }),
  );
  await engine.start();
  await new Promise((resolve) => engine.once('postframe', resolve));
}
