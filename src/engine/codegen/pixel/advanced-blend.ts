/** The advanced blend equations (OpenGL ES 3.2 §15.1.5.3), whose colours are premultiplied by their alpha. */
import type { Value } from '../../ir/ir.js';
import type { MachineBuilder } from '../machine.js';
import type { AdvancedEquation } from '../state.js';

type Color = readonly Value[];
type Formula<Operand> = (b: MachineBuilder, source: Operand, stored: Operand) => Operand;

const screen: Formula<Value> = (b, source, stored) => b.fsub(b.fadd(source, stored), b.fmul(source, stored));

const hardLight: Formula<Value> = (b, source, stored) =>
  b.select(
    b.fle(source, 0.5),
    b.fmul(b.fmul(2, source), stored),
    b.fsub(1, b.fmul(b.fmul(2, b.fsub(1, source)), b.fsub(1, stored))),
  );

const softLight: Formula<Value> = (b, source, stored) => {
  const darker = b.fmul(stored, b.fsub(1, stored));
  const nearBlack = b.fmul(stored, b.fadd(b.fmul(b.fsub(b.fmul(16, stored), 12), stored), 3));
  const lighter = b.select(b.fle(stored, 0.25), nearBlack, b.fsub(b.sqrt(stored), stored));
  return b.fadd(stored, b.fmul(b.fsub(b.fmul(2, source), 1), b.select(b.fle(source, 0.5), darker, lighter)));
};

const dodge: Formula<Value> = (b, source, stored) => {
  const brightened = b.select(b.flt(source, 1), b.fmin(b.fdiv(stored, b.fsub(1, source)), 1), b.float(1));
  return b.select(b.fle(stored, 0), b.float(0), brightened);
};

const burn: Formula<Value> = (b, source, stored) => {
  const darkened = b.select(b.flt(0, source), b.fsub(1, b.fmin(b.fdiv(b.fsub(1, stored), source), 1)), b.float(0));
  return b.select(b.fle(1, stored), b.float(1), darkened);
};

const least = (b: MachineBuilder, [red, green, blue]: Color): Value => b.fmin(b.fmin(red, green), blue);
const greatest = (b: MachineBuilder, [red, green, blue]: Color): Value => b.fmax(b.fmax(red, green), blue);
const saturation = (b: MachineBuilder, color: Color): Value => b.fsub(greatest(b, color), least(b, color));
const luminosity = (b: MachineBuilder, [red, green, blue]: Color): Value =>
  b.fadd(b.fadd(b.fmul(red, 0.3), b.fmul(green, 0.59)), b.fmul(blue, 0.11));

/** A colour that this takes outside [0, 1] is drawn back towards the grey of the same luminosity. */
function withLuminosityOf(b: MachineBuilder, color: Color, model: Color): Color {
  const grey = luminosity(b, model);
  const shifted = color.map((value) => b.fadd(value, b.fsub(grey, luminosity(b, color))));
  const [low, high] = [least(b, shifted), greatest(b, shifted)];
  const towardsGrey = (isOutside: Value, value: Value, room: Value, reach: Value): Value =>
    b.select(b.and(isOutside, b.flt(0, reach)), b.fadd(grey, b.fdiv(b.fmul(b.fsub(value, grey), room), reach)), value);
  return shifted
    .map((value) => towardsGrey(b.flt(low, 0), value, grey, b.fsub(grey, low)))
    .map((value) => towardsGrey(b.flt(1, high), value, b.fsub(1, grey), b.fsub(high, grey)));
}

function withSaturationOf(b: MachineBuilder, color: Color, model: Color): Color {
  const own = saturation(b, color);
  const scale = b.select(b.flt(0, own), b.fdiv(saturation(b, model), own), b.float(0));
  return color.map((value) => b.fmul(b.fsub(value, least(b, color)), scale));
}

const byChannel =
  (formula: Formula<Value>): Formula<Color> =>
  (b, source, stored) =>
    source.map((value, channel) => formula(b, value, stored[channel]));

/** The colour of the part of a pixel that both the fragment and what is stored cover. */
const OVERLAPS: Record<AdvancedEquation, Formula<Color>> = {
  multiply: byChannel((b, source, stored) => b.fmul(source, stored)),
  screen: byChannel(screen),
  overlay: byChannel((b, source, stored) => hardLight(b, stored, source)),
  darken: byChannel((b, source, stored) => b.fmin(source, stored)),
  lighten: byChannel((b, source, stored) => b.fmax(source, stored)),
  colordodge: byChannel(dodge),
  colorburn: byChannel(burn),
  hardlight: byChannel(hardLight),
  softlight: byChannel(softLight),
  difference: byChannel((b, source, stored) => b.fabs(b.fsub(stored, source))),
  exclusion: byChannel((b, source, stored) => b.fsub(screen(b, source, stored), b.fmul(source, stored))),
  hsl_hue: (b, source, stored) => withLuminosityOf(b, withSaturationOf(b, source, stored), stored),
  hsl_saturation: (b, source, stored) => withLuminosityOf(b, withSaturationOf(b, stored, source), stored),
  hsl_color: (b, source, stored) => withLuminosityOf(b, source, stored),
  hsl_luminosity: (b, source, stored) => withLuminosityOf(b, stored, source),
};

export function blendAdvanced(b: MachineBuilder, equation: AdvancedEquation, source: Color, stored: Color): Value[] {
  const [incoming, kept] = [source, stored].map((color) =>
    color.slice(0, 3).map((value) => b.select(b.feq(color[3], 0), b.float(0), b.fdiv(value, color[3]))),
  );
  const both = b.fmul(source[3], stored[3]);
  const [sourceOnly, storedOnly] = [b.fsub(source[3], both), b.fsub(stored[3], both)];
  const colors = OVERLAPS[equation](b, incoming, kept).map((overlap, channel) =>
    b.fadd(b.fmul(overlap, both), b.fadd(b.fmul(incoming[channel], sourceOnly), b.fmul(kept[channel], storedOnly))),
  );
  return [...colors, b.fadd(source[3], storedOnly)];
}
