import type { Command, Session, Size } from '../session.js';
import { enumValue, fail, reals, words } from '../support.js';

/** `which` is 'draw', 'read' or, for both, undefined. `attach` gives the size of what it attached. The viewport stays. */
function bindFramebuffer(session: Session, which: string | undefined, attach: ((target: number) => Size) | null): void {
  const { gl } = session;
  const target = which === 'draw' ? gl.DRAW_FRAMEBUFFER : which === 'read' ? gl.READ_FRAMEBUFFER : gl.FRAMEBUFFER;
  gl.bindFramebuffer(target, attach ? gl.createFramebuffers(1)[0] : 0);
  const size = attach ? attach(target) : session.window;
  if (gl.checkFramebufferStatus(target) !== gl.FRAMEBUFFER_COMPLETE) fail('the framebuffer is incomplete');
  if (which !== 'draw') session.readSize = size;
  if (which !== 'read') session.drawSize = size;
}

function attachTextures(session: Session, which: string | undefined, units: string): void {
  const { gl } = session;
  const textures = words(units).map((unit) => session.texture(unit));
  bindFramebuffer(session, which, (target) => {
    const attachments = textures.map((_, index) => gl.COLOR_ATTACHMENT0 + index);
    textures.forEach(({ name }, index) => gl.framebufferTexture(target, attachments[index], name, 0));
    if (which !== 'read') gl.drawBuffers(attachments.length, attachments);
    return textures[0];
  });
}

function attachSlice(session: Session, which: string | undefined, unit: string, level: string, layer: string): void {
  const { gl } = session;
  const { name, width, height } = session.texture(unit);
  bindFramebuffer(session, which, (target) => {
    const flat = ([gl.TEXTURE_1D, gl.TEXTURE_2D, gl.TEXTURE_RECTANGLE] as number[]).includes(
      session.texture(unit).target,
    );
    if (flat) gl.framebufferTexture(target, gl.COLOR_ATTACHMENT0, name, Number(level));
    else gl.framebufferTextureLayer(target, gl.COLOR_ATTACHMENT0, name, Number(level), Number(layer));
    return { width: Math.max(width >> Number(level), 1), height: Math.max(height >> Number(level), 1) };
  });
}

function attachMultisample(session: Session, which: string | undefined, format: string, numbers: string): void {
  const { gl } = session;
  const [width, height, samples] = reals(numbers, 3);
  const [renderbuffer] = gl.createRenderbuffers(1);
  gl.namedRenderbufferStorageMultisample(renderbuffer, samples, enumValue(gl, format), width, height);
  bindFramebuffer(session, which, (target) => {
    gl.framebufferRenderbuffer(target, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, renderbuffer);
    return { width, height };
  });
}

function blit({ gl, readSize: from, drawSize: to }: Session, buffer: string, filter: string): void {
  const [mask, filtering] = [`GL_${buffer}_BUFFER_BIT`, `GL_${filter}`].map((name) =>
    enumValue(gl, name.toUpperCase()),
  );
  gl.blitFramebuffer(0, 0, from.width, from.height, 0, 0, to.width, to.height, mask, filtering);
}

export const FRAMEBUFFER_COMMANDS: Command[] = [
  [/^fb (?:(draw|read) )?winsys$/, (session, which) => bindFramebuffer(session, which, null)],
  [/^fb (?:(draw|read) )?tex (?:2d|layered) ([\d ]+)$/, attachTextures],
  [/^fb (?:(draw|read) )?tex slice \w+ (\d+) (\d+) (\d+)$/, attachSlice],
  [/^fb (?:(draw|read) )?ms (GL_\w+) (.+)$/, attachMultisample],
  [/^blit (color|depth|stencil) (linear|nearest)$/, blit],
];
