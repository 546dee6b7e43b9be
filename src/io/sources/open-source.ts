import { fileURLToPath } from "node:url";
import { UserError } from "../errors.js";
import type { ByteSource } from "./byte-source.js";
import { FileSource } from "./file-source.js";

/** A location's URL scheme in lower case, or undefined for a path. One letter would be a Windows drive. */
function schemeOf(location: string): string | undefined {
  return /^([a-z][a-z0-9+.-]+):\/\//i.exec(location)?.[1].toLowerCase();
}

export async function openSource(location: string): Promise<ByteSource> {
  const scheme = schemeOf(location);
  if (scheme === undefined) return FileSource.open(location);
  if (!URL.canParse(location)) throw new UserError(`${location}: this is not a valid URL`);
  if (scheme === "file") return FileSource.open(pathOfFileUrl(location));
  if (scheme === "http" || scheme === "https") return (await import("./http-source.js")).openHttpSource(location);
  if (/^x?roots?$/.test(scheme)) throw new UserError(xrootdAdvice(location));
  throw new UserError(`${location}: ${scheme}:// is not supported; give a path or an http(s):// URL`);
}

function pathOfFileUrl(location: string): string {
  try {
    return fileURLToPath(location);
  } catch {
    throw new UserError(`${location}: this URL names no file on this machine; write file:///full/path`);
  }
}

function xrootdAdvice(location: string): string {
  const url = new URL(location);
  const path = url.pathname.replace(/^\/+/, "/");
  const alternative = path.startsWith("/eos/opendata/")
    ? `CERN Open Data serves the same file at https://opendata.cern.ch${path}`
    : `If the site also speaks HTTPS, try https://${url.host}${path}`;
  return `${location}: the XRootD protocol is not supported. ${alternative} (or copy the file here with xrdcp)`;
}
