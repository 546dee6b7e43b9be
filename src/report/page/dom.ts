export function find<T extends Element = HTMLElement>(selector: string, within: ParentNode = document): T {
  const element = within.querySelector<T>(selector);
  if (!element) throw new Error(`the page has no ${selector}`);
  return element;
}

export function fromTemplate(selector: string): DocumentFragment {
  return document.importNode(find<HTMLTemplateElement>(selector).content, true);
}
