import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { UserError } from "../io/errors.js";
import { renderTemplate } from "../report/templates.js";

const LOOPBACK = "127.0.0.1";
/** With any port, as a tunnel may change it. Other names are refused, or a web page could point its own at us. */
const LOCAL_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;
const WAITING_PAGE = '<!doctype html><meta charset="utf-8"><title>selgen</title><body><p>No results yet.</p>';

/** Serves the latest report from memory, and tells open pages when to reload. It reads no files. */
export class LiveServer {
  private readonly server = createServer((request, response) => this.answer(request, response));
  private readonly listeners = new Set<ServerResponse>();
  private page = WAITING_PAGE;
  private state = { version: randomUUID(), running: true, problem: "" };

  /** Gives the page's address. Port 0 is any free one. */
  async listen(port: number): Promise<string> {
    await once(this.server.listen(port, LOOPBACK), "listening").catch((error: NodeJS.ErrnoException) => {
      throw error.code === "EADDRINUSE" ? new UserError(`port ${port} is in use; choose another with --port`) : error;
    });
    return `http://${LOOPBACK}:${(this.server.address() as AddressInfo).port}/`;
  }

  showRunning(): void {
    this.announce({ running: true });
  }

  showPage(page: string): void {
    this.page = page;
    this.announce({ version: randomUUID(), running: false, problem: "" });
  }

  /** Over the last good page. */
  showProblem(problem: string): void {
    this.announce({ running: false, problem });
  }

  close(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  private announce(change: Partial<LiveServer["state"]>): void {
    this.state = { ...this.state, ...change };
    for (const listener of this.listeners) this.tell(listener);
  }

  private tell(listener: ServerResponse): void {
    listener.write(`data: ${JSON.stringify(this.state)}\n\n`);
  }

  private answer(request: IncomingMessage, response: ServerResponse): void {
    const begin = (status: number, type: string): ServerResponse =>
      response.writeHead(status, { "content-type": `${type}; charset=utf-8`, "cache-control": "no-store" });
    const path = request.url?.split("?")[0];
    if (!LOCAL_HOST.test(request.headers.host ?? "")) {
      begin(403, "text/plain").end("Open this report as localhost.\n");
    } else if (path === "/" || path === "/index.html") {
      begin(200, "text/html").end(this.page + renderTemplate("report/live.html.hbs", this.state));
    } else if (path === "/events") {
      this.listeners.add(begin(200, "text/event-stream").on("close", () => this.listeners.delete(response)));
      this.tell(response);
    } else {
      begin(404, "text/plain").end("Only the report is served here.\n");
    }
  }
}
