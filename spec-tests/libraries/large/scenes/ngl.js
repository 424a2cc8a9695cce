import { Stage } from 'ngl';

export default async function helix(container) {
  const atoms = Array.from({ length: 40 }, (_, index) => {
    const place = [3 * Math.cos(index / 2), 3 * Math.sin(index / 2), index / 4].map((value) =>
      value.toFixed(3).padStart(8),
    );
    const element = 'CNOS'[index % 4];
    return `HETATM${String(index + 1).padStart(5)}  ${element}   UNK A   1    ${place.join('')}  1.00  0.00           ${element}`;
  });
  const stage = new Stage(container, { backgroundColor: 'white' });
  const molecule = await stage.loadFile(new Blob([atoms.join('\n')]), { ext: 'pdb' });
  molecule.addRepresentation('ball+stick');
  molecule.addRepresentation('surface', { opacity: 0.4, color: 'skyblue' });
  molecule.setRotation([1, 0.4, 0]).autoView();
  await new Promise((resolve) => stage.tasks.onZeroOnce(resolve));
  for (let frame = 0; frame < 30; frame++) await new Promise(requestAnimationFrame);
}
