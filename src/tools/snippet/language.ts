const COMMENTS_AND_STRINGS =
  /\/\/.*|\/\*[^]*?\*\/|R"(\w*)\([^]*?\)\1"|"(?:\\[^]|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`[^`]*`/g;
const JAVASCRIPT =
  /\bgl\s*\.|^\s*(import|export|function|let|var)\b|\bconst\s+(\w+\s*=|[[{])|\b(require\(|console\.)|=>/m;
const C =
  /\bgl(fw)?[A-Z]\w*\s*\(|\bGL_|\bprintf\s*\(|\bstd::|^\s*(#\s*(include|define)|(const\s+)?(GL[a-z]+|unsigned|int|float|char)\s)/m;

/** For text with no telling file name. `otherwise` is the answer when there is no sign of either language. */
export function looksLikeC(source: string, otherwise = false): boolean {
  const code = source.replace(COMMENTS_AND_STRINGS, '');
  if (/^\s*#\s*include\b/m.test(code)) return true;
  return !JAVASCRIPT.test(code) && (C.test(code) || otherwise);
}
