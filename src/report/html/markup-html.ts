import Handlebars from "handlebars";
import { type Markup, parseMarkup } from "../../results/markup/markup.js";

/** A label for the page. Only markup becomes elements; everything else in it is escaped. */
export function markupHtml(source: string): Handlebars.SafeString {
  return new Handlebars.SafeString(htmlOf(parseMarkup(source)));
}

function htmlOf(parts: readonly Markup[]): string {
  return parts
    .map((part) => {
      if (typeof part === "string") return Handlebars.escapeExpression(part);
      const body = htmlOf(part.body);
      if (part.effect === "sub") return `<sub>${body}</sub>`;
      if (part.effect === "sup") return `<sup>${body.replaceAll("-", "−")}</sup>`;
      return `<span class="${part.effect}">${body}</span>`;
    })
    .join("");
}
