/** The warnings on one file. A habit of its author's may show on every card, and is then told once. */

/** So many warnings on one topic are given in full. */
const MOST_IN_FULL = 3;
const MOST_LINES_NAMED = 10;

export class Warnings {
  /** By topic, the line of each message, and how many of them to give in full. */
  private readonly topics = new Map<string, { messages: Map<string, number>; most: number }>();

  constructor(private readonly file: string) {}

  /** A message without a topic is given once, however many cards it concerns. */
  add(line: number, message: string, topic?: string): void {
    const entry = this.topics.get(topic ?? message) ?? { messages: new Map(), most: topic ? MOST_IN_FULL : 1 };
    entry.messages.set(`${this.file}:${line}: ${message}`, line);
    this.topics.set(topic ?? message, entry);
  }

  list(): string[] {
    return [...this.topics.values()].flatMap(({ messages, most }) => {
      const shown = [...messages.keys()].slice(0, most);
      const lines = [...new Set([...messages.values()].slice(shown.length))];
      if (lines.length === 0) return shown;
      const more = lines.length > MOST_LINES_NAMED ? ` and ${lines.length - MOST_LINES_NAMED} more` : "";
      const named = `line${lines.length > 1 ? "s" : ""} ${lines.slice(0, MOST_LINES_NAMED).join(", ")}${more}`;
      return [...shown.slice(0, -1), `${shown.at(-1)} (likewise on ${named})`];
    });
  }
}
