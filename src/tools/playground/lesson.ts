export type Language = 'c' | 'js';

export interface Lesson {
  readonly title: string;
  readonly question: string;
  readonly answer: string;
  readonly language: Language;
  readonly source: string;
}

/** A lesson's file opens with its title and `Predict:` in comments, and ends with `Answer:` in another. */
export function readLesson(file: string, text: string): Lesson {
  const parts = /^\/\/ (.+)\n\/\/ Predict: ([^]+?)\n\n([^]+?\n)\n\/\/ Answer: ([^]+)$/.exec(
    text.replace(/\r\n/g, '\n'),
  );
  if (!parts) throw new Error(`${file} needs a title, a "Predict:" comment and an "Answer:" comment.`);
  const [, title, question, source, answer] = parts;
  const prose = (comment: string): string => comment.replaceAll('\n// ', ' ').trim();
  return {
    title,
    question: prose(question),
    answer: prose(answer),
    language: file.endsWith('.c') ? 'c' : 'js',
    source,
  };
}
