import type { PortingData } from '../../porting/summary.js';
import { PortingSurvey } from '../../porting/survey.js';
import { commandInC, inC } from './c-names.js';

function wordInC(word: string): string {
  if (/^[A-Z]/.test(word)) return `GL_${word}`;
  return /^[a-z]/.test(word) && !word.startsWith('gl_') ? commandInC(word) : word;
}

export class NativeSurvey extends PortingSurvey {
  override result(): PortingData | null {
    return super.result(wordInC, inC);
  }
}
