import type { Question, Questions, Reply, Request, Source } from '../replayer.js';

interface Waiting {
  readonly request: Request;
  readonly topic: object | null;
  resolve(answer: never): void;
  reject(error: Error): void;
}

/** The page's side of `replayer.ts`. It asks one question at a time, so that those which are overtaken are never asked. */
export class ReplayClient {
  private waiting: Waiting[] = [];
  private asked: (Waiting & { isOvertaken?: boolean }) | undefined;
  private failure: Error | undefined;

  constructor(
    private readonly worker: Worker,
    source: Source,
  ) {
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
    worker.onerror = ({ message }) => {
      this.failure = new Error(`This browser cannot replay the recording: ${message ?? 'its worker did not start'}`);
      this.receive({ fault: this.failure.message });
    };
    worker.postMessage({ open: source } satisfies Request);
  }

  /** A later question on the same `topic` leaves this one unanswered for ever. */
  ask<Name extends Question>(
    topic: object | null,
    question: Name,
    ...parameters: Parameters<Questions[Name]>
  ): Promise<ReturnType<Questions[Name]>> {
    if (topic) this.drop(topic);
    return new Promise((resolve, reject) => {
      this.waiting.push({ request: { question, parameters }, topic, resolve, reject });
      this.askNext();
    });
  }

  drop(topic: object): void {
    this.waiting = this.waiting.filter((each) => each.topic !== topic);
    if (this.asked?.topic === topic) this.asked.isOvertaken = true;
  }

  private askNext(): void {
    if (this.asked || !(this.asked = this.waiting.shift())) return;
    if (this.failure) this.receive({ fault: this.failure.message });
    else this.worker.postMessage(this.asked.request);
  }

  private receive(reply: Reply): void {
    const { asked } = this;
    this.asked = undefined;
    if (asked && !asked.isOvertaken) {
      if ('fault' in reply) asked.reject(new Error(reply.fault));
      else asked.resolve(reply.answer as never);
    }
    this.askNext();
  }

  close(): void {
    this.worker.terminate();
  }
}
