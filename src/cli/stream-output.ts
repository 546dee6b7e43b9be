const CHUNK_CHARACTERS = 64 * 1024;

/** Prints lines no faster than they are taken, and stops making them once a reader such as `head` has left. */
export async function printLines(groups: AsyncIterable<Iterable<string>> | Iterable<Iterable<string>>): Promise<void> {
  for await (const lines of groups) {
    let chunk = "";
    for (const line of lines) {
      chunk += `${line}\n`;
      if (chunk.length < CHUNK_CHARACTERS) continue;
      if (!(await write(chunk))) return;
      chunk = "";
    }
    if (chunk !== "" && !(await write(chunk))) return;
  }
}

function write(text: string): Promise<boolean> {
  return new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
}
