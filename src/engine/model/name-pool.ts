export type NameReuse = 'immediate' | 'never';

/** Hands out the lowest free name, or under `never` always a new one. */
export class NamePool {
  /** Every name from 1 to this one has been handed out at some time. */
  highest = 0;
  /** A binary min-heap. */
  private readonly freed: number[] = [];

  constructor(private readonly reuse: NameReuse) {}

  take(): number {
    const heap = this.freed;
    if (heap.length === 0) return ++this.highest;
    const lowest = heap[0];
    const moved = heap.pop()!;
    let index = 0;
    for (let child = 1; child < heap.length; child = index * 2 + 1) {
      if (child + 1 < heap.length && heap[child + 1] < heap[child]) child++;
      if (heap[child] >= moved) break;
      heap[index] = heap[child];
      index = child;
    }
    if (heap.length > 0) heap[index] = moved;
    return lowest;
  }

  giveBack(name: number): void {
    if (this.reuse === 'never' || name > this.highest) return;
    const heap = this.freed;
    let index = heap.length;
    while (index > 0 && heap[(index - 1) >> 1] > name) {
      heap[index] = heap[(index - 1) >> 1];
      index = (index - 1) >> 1;
    }
    heap[index] = name;
  }
}
