export default async function sketch(container) {
  // With no translations stored, p5 asks a CDN for them as it loads.
  localStorage.setItem(`${navigator.language}-2.4.0`, '{}');
  const { default: p5 } = await import('p5');
  p5.disableFriendlyErrors = true;
  return new Promise((resolve) => {
    new p5((p) => {
      let image, label;
      p.setup = async () => {
        p.createCanvas(320, 240, p.WEBGL);
        image = await p.loadImage('/checks.png');
        label = p.createGraphics(120, 40);
        label.background(255).textSize(26);
        label.text('p5.js', 25, 28);
        p.noLoop();
      };
      p.draw = () => {
        p.background(38, 48, 63);
        p.noStroke();
        p.image(label, -150, -110);
        p.lights();
        p.rotateX(0.6).rotateY(0.5);
        p.texture(image);
        p.box(80);
        p.specularMaterial(250).fill(90, 160, 220);
        p.torus(95, 14);
        resolve();
      };
    }, container);
  });
}
