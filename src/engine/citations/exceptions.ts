import type { Breach } from '../model/rule.js';

/** An error that is not stated where its command's errors are listed. The patterns must all match. */
export type Exception = readonly [section: string, rules: RegExp, commands?: RegExp, text?: RegExp];

export function exceptionFor(exceptions: readonly Exception[], { rule, command, text }: Breach): string | undefined {
  const { id } = rule;
  return exceptions.find(
    ([, rules, commands, words]) => rules.test(id) && (commands?.test(command) ?? true) && (words?.test(text) ?? true),
  )?.[0];
}

export const ANY = /./;
export const BAD_ENUM = /bad-(enum|mode)$|enum-too-new/;
export const BAD_NUMBER = /^common\/(negative|index)/;
export const BAD_IMAGE_SIZE = /^texture\/(bad-level|too-large|border)/;
export const PAST_PIXEL_BUFFER = /^transfer\/(buffer-offset|past-buffer|array-while)/;
