// Node keeps each module by its URL, so every load of an author's files marks their URLs with its own id.

const MARK = /[?&]datamarket=([\w-]+)/;

export function marked(url: string, id: string): string {
  const parts = new URL(unmarked(url));
  parts.search += `${parts.search ? '&' : '?'}datamarket=${id}`;
  return parts.href;
}

export function markOf(url = ''): string | undefined {
  return MARK.exec(url)?.[1];
}

/** A URL or a message without the marks. */
export function unmarked(text: string): string {
  return text.replace(new RegExp(MARK, 'g'), '');
}
