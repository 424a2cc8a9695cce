/** The directives that choose the language: #version, #extension and #pragma. */
import { quote, reject } from '../diagnostics.js';
import { DESKTOP_VERSIONS, impliedExtensions, versionName, type Language } from '../language.js';
import type { Token } from './scanner.js';

function acceptedVersions({ webgl, options }: Language): string[] {
  if (webgl) return webgl.version === 2 ? ['100', '300 es'] : ['100'];
  const { embedded } = options;
  if (embedded) return ['100', '300 es', '310 es', '320 es'].filter((each) => parseInt(each) <= embedded.version);
  const highest = options.maxVersion ?? 460;
  const desktop = DESKTOP_VERSIONS.filter((version) => version <= highest).map(String);
  return [...desktop, '100', '300 es', ...(highest >= 430 ? ['310 es'] : []), ...(highest >= 450 ? ['320 es'] : [])];
}

export function applyVersion(language: Language, directive: Token, [number, profile, extra]: Token[]): void {
  if (!number || !/^[1-9]\d*$/.test(number.text)) reject(directive.at, '#version needs a version number, such as 330');
  if (extra) reject(extra.at, `unexpected ${quote(extra.text)} after #version`);
  const version = Number(number.text);
  const es = profile?.text === 'es';
  const accepted = acceptedVersions(language);
  if (!accepted.includes(es ? `${number.text} es` : number.text)) {
    const known = !language.es && !es && DESKTOP_VERSIONS.includes(version);
    const cause = known
      ? `${versionName(version, false)} needs an OpenGL ${(version / 100).toFixed(1)} context`
      : `version ${quote(es ? `${number.text} es` : number.text)} is not supported`;
    reject(number.at, `${cause}; this context accepts ${accepted.join(', ')}`);
  }
  if (profile && !es) {
    if (version < 150) reject(profile.at, `#version ${version} takes no profile`);
    if (profile.text === 'compatibility' && !language.options.fixedFunction)
      reject(profile.at, "the compatibility profile is not supported by this context; use 'core'");
    if (profile.text !== 'core' && profile.text !== 'compatibility')
      reject(profile.at, `${quote(profile.text)} is not a profile; use 'core' or 'es'`);
    language.profile = profile.text;
  }
  language.version = version;
  language.es = es || version === 100;
  if (language.es) language.enabled.clear();
}

/** Returns a warning, if there is one to give. */
export function applyExtension(language: Language, directive: Token, operands: Token[], late: boolean): string | null {
  const [name, colon, behavior] = operands;
  if (operands.length !== 3 || name.kind !== 'word' || colon.text !== ':') {
    reject(directive.at, "#extension takes the form '#extension name : behavior'");
  }
  if (!['require', 'enable', 'warn', 'disable'].includes(behavior.text)) {
    reject(behavior.at, `${quote(behavior.text)} is not one of require, enable, warn and disable`);
  }
  if (late && !(language.webgl && language.es100 && behavior.text !== 'disable')) {
    reject(directive.at, '#extension must come before any declaration');
  }
  const all = name.text === 'all';
  if (all && (behavior.text === 'require' || behavior.text === 'enable')) {
    reject(behavior.at, "'#extension all' takes only warn or disable");
  }
  if (!all && !(name.text.startsWith('GL_') && language.supports(name.text.slice(3)))) {
    const hint = language.webgl ? '; a WebGL extension must first be enabled with getExtension' : '';
    const message = `extension ${quote(name.text)} is not supported in ${language.name}${hint}`;
    return behavior.text === 'require' ? reject(name.at, message) : message;
  }
  for (const extension of all ? language.supportedExtensions() : [name.text.slice(3)]) {
    if (behavior.text === 'disable')
      for (const each of [extension, ...impliedExtensions(extension).slice(0, 1)]) language.enabled.delete(each);
    else for (const each of [extension, ...impliedExtensions(extension)]) language.enabled.add(each);
  }
  return null;
}

export function applyPragma(language: Language, directive: Token, operands: Token[], inFunction: () => boolean): void {
  const text = operands.map((token) => token.text).join(' ');
  if (!language.es && /^(debug|optimize) \( o(n|ff) \)$/.test(text) && inFunction()) {
    reject(directive.at, `#pragma ${operands[0].text} can be used only outside functions`);
  }
  if (text !== 'STDGL invariant ( all )') return;
  if (language.stage === 'fragment' && language.from(120, 300) && !language.from(460)) {
    reject(directive.at, `#pragma STDGL invariant(all) is not allowed in a ${language.name} fragment shader`);
  }
  language.invariantAll = language.has('invariant');
}

/** The predefined macros that do not depend on where they are used. */
export function versionMacro(language: Language, name: string): number | undefined {
  let defined: boolean;
  if (name === '__VERSION__') return language.version;
  if (name === 'GL_ES') defined = language.es;
  else if (name === 'GL_core_profile') defined = language.from(150);
  else if (name === 'GL_compatibility_profile') defined = language.profile === 'compatibility';
  else if (name === 'GL_es_profile') defined = language.es && !language.es100 && !language.webgl;
  else if (name === 'GL_FRAGMENT_PRECISION_HIGH') defined = language.has('precision');
  else defined = name.startsWith('GL_') && language.supports(name.slice(3));
  return defined ? 1 : undefined;
}
