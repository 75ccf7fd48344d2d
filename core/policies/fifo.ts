import { FrameList } from "./frame_list.ts";
import type { Policy, PolicyView } from "./policy.ts";

/** First in, first out: evicts the page that has been resident longest. */
export class Fifo implements Policy {
  protected readonly queue: FrameList = new FrameList();

  loaded(frame: number): void {
    this.queue.push(frame);
  }

  victim(): number {
    return this.queue.shift();
  }

  freed(frame: number): void {
    this.queue.remove(frame);
  }

  reason(): string {
    return "it had been in RAM longest";
  }

  view(): PolicyView {
    const caption = "New pages join the back of the queue, and the front one is evicted.";
    return { caption, queues: [{ label: "Oldest first", frames: this.queue }] };
  }
}
