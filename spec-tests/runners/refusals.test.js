import { isJest, paint, sleep } from './support.js';

const refusalOf = (picture) => {
  try {
    expect(picture).toMatchImage();
  } catch (error) {
    return error.message;
  }
};

let outside;
beforeAll(() => void (outside = refusalOf(paint(1))));
test('outside a test', () => expect(outside).toMatch(/cannot tell which snapshot.*outside a test/));

test.skip('twin', () => expect(paint(1)).toMatchImage());
test('twin', () => expect(refusalOf(paint(2))).toMatch(/another test is also called "twin"/));

if (!isJest)
  test.concurrent.for([10, 40])('the global expect after %d ms', async (delay, context) => {
    context.expect(delay).toBeGreaterThan(0);
    await sleep(delay);
    context.expect(refusalOf(paint(1))).toMatch(/does not know which concurrent test/);
  });

test('a canvas that got no 2D context', () => {
  const canvas = document.createElement('canvas');
  const { error } = console;
  // jsdom complains that it has none.
  console.error = () => {};
  canvas.getContext('2d');
  console.error = error;
  expect(refusalOf(canvas)).toMatch(/cannot read this canvas: it was asked for a '2d' context/);
});
